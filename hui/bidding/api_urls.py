from django.urls import path

from hui.bidding import api

urlpatterns = [
    path("bidding/schedules/", api.ScheduleView.as_view(), name="api-bidding-schedules"),
    path("bidding/fair-bids/", api.FairBidsView.as_view(), name="api-fair-bids"),
]
