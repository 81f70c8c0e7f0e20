"""The test users' tokens. Each user has the limits that cases.py gives it."""

USERS = ("reader", "basic", "no-secret-ports", "no-secret-devices", "no-secret-circuits")


def token_of(user):
    """`basic` has the older form, and the others the newer."""
    secret = user.replace("-", "").ljust(40, "0")
    return secret if user == "basic" else f"nbt_key{USERS.index(user):09}.{secret}"
