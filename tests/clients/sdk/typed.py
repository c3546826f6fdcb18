"""Only type-checked. A strict check fails on an `ignore` whose mistake it does not find."""

from collections.abc import AsyncIterator
from typing import assert_type
from uuid import UUID

from keyward import AsyncKeyward, Keyward, Page
from keyward.generated.models import User


def blocking(keyward: Keyward) -> None:
    assert_type(keyward.with_token("token").get_me().user.id, UUID)
    assert_type(keyward.list_users(status="active"), Page[User])
    assert_type(next(keyward.iter_users()), User)
    assert_type(keyward.verify_token("").get("roles"), list[str] | None)
    keyward.update_application(id="", settings={"mfa_policy": "required"})

    keyward.register(email="")  # type: ignore[call-arg]
    keyward.list_users(status="asleep")  # type: ignore[arg-type]
    keyward.update_user(id="", password=None)  # type: ignore[arg-type]
    keyward.update_application(id="", settings={"mfa_policy": 1})  # type: ignore[arg-type]


async def asynchronous(keyward: AsyncKeyward) -> None:
    assert_type((await keyward.with_token("token").get_me()).user, User)
    assert_type(keyward.iter_users(), AsyncIterator[User])
    assert_type(await keyward.export_application(id=""), bytes)
