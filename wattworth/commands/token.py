"""`wattworth token`"""

from argparse import ArgumentParser, Namespace

from wattworth.errors import CommandError
from wattworth.startup import migrate, start_django

HELP = "Print a new API token for a user."


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the user's name")
    parser.add_argument("--create-user", action="store_true", help="create the user, without a password, if need be")


def main(arguments: Namespace) -> None:
    start_django()
    from django.contrib.auth.models import User
    from django.core.exceptions import ValidationError

    from projects.tokens import issue_token

    try:
        name = User._meta.get_field("username").clean(User.normalize_username(arguments.name), None)
    except ValidationError:
        rule = "Use 1 to 150 letters, digits and @ . + - _"
        raise CommandError(f"{arguments.name!r} cannot be a user's name. {rule}") from None
    migrate()
    user = User.objects.filter(username=name).first()
    if user is None and not arguments.create_user:
        raise CommandError(f"There is no user {name!r}. Check the name, or add --create-user.")
    if user is not None and not user.is_active:
        raise CommandError(f"The user {name!r} is not active, so a token would not work. Activate them in the admin.")
    print(issue_token(user or User.objects.create_user(name), "Command line"))
