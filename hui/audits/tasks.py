from hui.audits import tokens
from hui.config.celery import every


@every(3600)
def clear_parked_tables() -> None:
    tokens.clear_parked()
