from hui.associations.services import reminders
from hui.config.celery import every


@every(15 * 60)
def send_reminders() -> None:
    reminders.send_due_reminders()
