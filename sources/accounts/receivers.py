"""Signal receivers that tidy up when a user is disabled or loses their region, whatever code did that."""

from weakref import WeakKeyDictionary

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db.models import Model, Q, QuerySet
from django.db.models.signals import pre_delete, pre_save
from django.dispatch import receiver

from sources.access import User
from sources.regions import Region
from sources.review.models import OperatorLink

# For each deletion that is under way, the ids of the regions that have users.
_with_users: WeakKeyDictionary[QuerySet, set[int | None]] = WeakKeyDictionary()


@receiver(pre_save, sender=User)
def end_access(instance: User, raw: bool, **details: object) -> None:
    """End the logins, API tokens and operator links of a user who is being disabled.

    Enabling does the same, since a stored database may hold disabled users who still have them.
    """
    if raw or not User.objects.filter(pk=instance.pk).exclude(is_active=instance.is_active).exists():
        return
    instance.tokens.all().delete()
    OperatorLink.objects.filter(made_by=instance).delete()
    for session in Session.objects.all():
        if session.get_decoded().get(SESSION_KEY) == str(instance.pk):
            session.delete()


@receiver(pre_delete, sender=Region)
def hand_users_to_parent(instance: Region, origin: Model | QuerySet | None = None, **details: object) -> None:
    """Keep the region's users in their managers' list. This gives them no access to the parent's records."""
    if isinstance(origin, QuerySet):  # Undoing an import deletes thousands, of which few have users.
        if origin not in _with_users:
            pairs = User.objects.values_list("regions", "former_region")
            _with_users[origin] = {pk for pair in pairs for pk in pair}
        if instance.pk not in _with_users[origin]:
            return
        _with_users[origin].add(instance.parent_id)
    users = User.objects.filter(Q(regions=instance) | Q(former_region=instance)).values("pk")
    User.objects.filter(pk__in=users).update(former_region=instance.parent_id)
