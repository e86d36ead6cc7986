"""The routes of review, history, bulk changes, merging and operators' links."""

from django.urls import path

from sources.views import approving_all, bulk_changes, crossings, merging, operator_links, reviewing

urlpatterns = [
    path("review/", reviewing.start, name="review"),
    path("review/<any_kind:survey>/", reviewing.queue, name="review-queue"),
    path("review/<any_kind:survey>/approve/", approving_all.approve_all, name="review-approve-all"),
    path("sites/<int:pk>/merge/", merging.choose, name="site-merge-choose"),
    path("sites/<int:pk>/merge/<int:other>/", merging.merge, name="site-merge"),
    path("sites/<int:pk>/merges/<int:merge_id>/undo/", merging.take_back, name="site-merge-undo"),
    path("sites/<int:pk>/split/", merging.split, name="site-split"),
    path("answer/<slug:secret>/", operator_links.answer, name="operator-answer"),
    path("<any_kind:survey>/deleted/", reviewing.deleted, name="records-deleted"),
    path("<source_kind:survey>/bulk/", bulk_changes.edit, name="records-bulk"),
    path("<source_kind:survey>/carry/", bulk_changes.carry, name="records-carry"),
    path("<any_kind:survey>/<int:pk>/decide/", reviewing.decision, name="record-decide"),
    path("<any_kind:survey>/<int:pk>/history/", reviewing.record_history, name="record-history"),
    path("<any_kind:survey>/<int:pk>/restore/", reviewing.restore, name="record-restore"),
    path("<kind:survey>/<int:pk>/cut/", crossings.cut, name="record-cut"),
    path("<kind:survey>/<int:pk>/link/", operator_links.manage, name="record-link"),
]
