from django.urls import path

from hui.sweeps import api

urlpatterns = [
    path("sweeps/", api.SweepList.as_view()),
    path("sweeps/rules/", api.RuleImport.as_view()),
    path("sweeps/<int:sweep_id>/", api.SweepDetail.as_view(), name="sweep-api"),
    path("sweeps/<int:sweep_id>/cancel/", api.SweepCancel.as_view()),
    path("sweeps/<int:sweep_id>/results/", api.SweepResults.as_view()),
    path("sweeps/<int:sweep_id>/csv/", api.SweepExport.as_view()),
]
