from django.apps import AppConfig


class WiringConfig(AppConfig):
    name = "wattworth"

    def ready(self) -> None:
        # Loaded here and not with the package, so that commands which need no Django do not pay for Celery.
        import wattworth.celery_app  # noqa: F401
