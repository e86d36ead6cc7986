"""Sends a record's form as a browser would: with all that the page filled in."""


def send_form(client, path, page=None, **typed):
    """Open a form, unless its `page` is given, type these values over it, and return the answer after redirects."""
    page = page or client.get(path)
    shown = {field.name: field.value() for field in page.context["form"]}
    if "month" in page.context:  # The form of a change names the record that it was filled from.
        shown["opened"] = page.context["own"].mark
    filled = {name: value for name, value in (shown | typed).items() if value is not None}
    return client.post(path, filled, follow=True)
