from django.urls import include, path

from hui.associations.pages import member, organizer, setting_up
from hui.associations.pages.actions import ACTIONS

_organizer = [
    path("", organizer.detail, name="detail"),
    path("terms/", setting_up.change_terms, name="terms"),
    path("invitation/", setting_up.invite, name="invite"),
    path("periods/<int:period>/", organizer.period, name="period"),
    path("periods/<int:period>/shares/<int:share>/", organizer.due, name="due"),
    path("periods/<int:period>/reminders/", organizer.reminders, name="reminders"),
    path("members/", organizer.members, name="members"),
    path("members/<int:member>/", organizer.member, name="member"),
    path("schedule/", organizer.schedule, name="schedule"),
    path("entries/", organizer.books, name="books"),
    path("entries/<int:entry>/", organizer.receipt, name="receipt"),
    path("history/", organizer.history, name="history"),
    path("more/", organizer.more, name="more"),
    path("agreement/", organizer.agreement, name="agreement"),
    path("settlement/", organizer.settlement, name="settlement"),
    path("audit/", organizer.audit, name="audit"),
    path("export.<slug:kind>", organizer.export, name="export"),
]

_member = [
    path("", member.mine, name="mine"),
    path("periods/<int:period>/", member.period, name="my-period"),
    path("periods/<int:period>/bid/", member.bid, name="my-bid"),
    path("receipts/<int:entry>/", member.receipt, name="my-receipt"),
    path("settlement/", member.settlement, name="my-settlement"),
    path("calendar.ics", member.calendar, name="my-calendar"),
]

app_name = "associations"
urlpatterns = [
    path("associations/", setting_up.listing, name="list"),
    path("associations/new/", setting_up.new, name="new"),
    path("associations/import/", setting_up.import_export, name="import"),
    path("associations/<int:association>/", include(_organizer)),
    *(action.route() for action in ACTIONS),
    # Addresses under these two prefixes hold secrets, and are kept out of logs and Referer headers.
    path("m/<slug:secret>/", include(_member)),
    path("invite/<slug:secret>/", setting_up.invitation, name="invitation"),
]
