"""A token, an invitation and a password link each end with the role of whoever holds or made them."""

import datetime as dt

import pytest
from django.test import Client
from django.utils import timezone

from facilities.models import ApiToken, Membership, Person
from facilities.services import accounts, people
from facilities.services.tokens import create_token
from ledger.actors import Actor
from ledger.models import Event
from tests import plants


def acting(person):
    return Actor(person.label, "manager", person.pk)


def status(secret):
    return Client().get("/api/v1/facilities/", headers={"Authorization": f"Bearer {secret}"}).status_code


@pytest.fixture
def maker(facility):
    return plants.member(facility, "night-manager", "manager")


@pytest.fixture
def secret(facility, maker):
    made = create_token(facility=facility, actor=acting(maker), name="Scale", role="operator")
    assert status(made) == 200
    return made


def leave(how, facility, maker):
    held = Membership.of(facility).filter(person=maker)
    administrator = acting(Person.objects.create_superuser("administrator"))
    match how:
        case "ended":
            people.end_membership(membership=held.get(), actor=administrator)
        case "dropped":
            people.change_role(membership=held.get(), actor=administrator, role="operator")
        case "ran out":
            held.update(ends=timezone.now() - dt.timedelta(seconds=1))
        case "switched off":
            accounts.change_standing(person=maker, actor=administrator, administrator=False, active=False)


WAYS = ["ended", "dropped", "ran out", "switched off"]


@pytest.mark.parametrize("how", WAYS)
def test_a_token_ends_with_its_holders_role_and_the_managers_are_told(facility, manager, maker, secret, how, signed_in):
    leave(how, facility, maker)
    assert status(secret) == 401
    assert "night-manager, who held it" in Event.of(facility).get(summary__startswith="Revoked Scale").reason
    assert "Scale can no longer send" in signed_in(manager).get(facility.url("dashboard")).text


def test_giving_the_role_back_does_not_revive_a_token(facility, manager, maker, secret):
    leave("ran out", facility, maker)
    people.change_role(membership=Membership.of(facility).get(person=maker), actor=acting(manager), role="manager")
    assert status(secret) == 401


def test_a_token_that_was_handed_over_outlives_its_maker(facility, manager, operator, maker, secret, signed_in):
    office, address = signed_in(manager), facility.url("token-hand-over", ApiToken.of(facility).get().pk)
    assert "hand it over" in office.get(facility.url("member", Membership.of(facility).get(person=maker).pk)).text
    assert "Choose one of" in office.post(address, {"to": operator.username}, follow=True).text
    office.post(address, {"to": manager.username})
    leave("ended", facility, maker)
    assert status(secret) == 200
    assert ApiToken.of(facility).get().holder == manager


def test_a_token_whose_maker_is_not_known_is_put_up_for_review(facility, manager, operator, signed_in):
    create_token(facility=facility, actor=plants.MANAGER, name="Scale", role="operator")
    assert "Nobody holds the API token of Scale" in signed_in(manager).get(facility.url("dashboard")).text
    assert "Scale" not in signed_in(operator).get(facility.url("dashboard")).text


@pytest.mark.parametrize("how", WAYS)
def test_links_end_with_their_makers_role(facility, operator, maker, how):
    held = Membership.of(facility).filter(person=maker)
    Person.objects.create_superuser("owner")
    invitation = people.invite(facility=facility, actor=acting(maker), name="Painter", role="manager")
    password = accounts.recover(person=operator, actor=acting(maker), end_two_step=False)
    assert [Client().get(link, follow=True).status_code for link in (invitation, password)] == [200, 200]
    if how == "ran out":  # with no other change among the managers
        held.update(ends=timezone.now())
    else:
        leave(how, facility, maker)
    assert [Client().get(link, follow=True).status_code for link in (invitation, password)] == [404, 404]
