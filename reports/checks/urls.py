"""The routes of the data checks and of the progress page."""

from django.urls import path

from reports.checks import views

urlpatterns = [
    path("checks/", views.findings_page, name="checks"),
    path("checks/group/", views.decide_group, name="findings-decide"),
    path("progress/", views.progress_page, name="progress"),
    path("<kind:survey>/<int:pk>/findings/", views.record_findings, name="record-findings"),
    path("<kind:survey>/<int:pk>/findings/accept/", views.accept, name="finding-accept"),
    path("<kind:survey>/<int:pk>/findings/reopen/", views.reopen, name="finding-reopen"),
]
