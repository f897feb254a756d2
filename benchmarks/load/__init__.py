"""Many associations and many clients on a realistic mix, beside a bare Django view."""
