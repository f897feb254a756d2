import re
from io import StringIO

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from hui.accounts.api import BearerAuthentication
from hui.accounts.models import Token
from hui.accounts.tokens import MAX_TOKENS, issue_token, token_owner
from tests.harness.browser import check_page

pytestmark = pytest.mark.django_db
PASSWORD = "plum rain 1935"
NEW = {"new_password1": "a quite new one", "new_password2": "a quite new one"}


@pytest.fixture
def mei():
    return User.objects.create_user("mei", "mei@example.org", PASSWORD)


def log_in(client, username="mei", password=PASSWORD, url="/accounts/login/", **meta):
    return client.post(url, {"username": username, "password": password}, **meta)


def sign_up(client, username, **more):
    fields = {"username": username, "password1": PASSWORD, "password2": PASSWORD}
    return client.post(reverse("accounts:signup"), fields | more)


def printed(*command):
    output = StringIO()
    call_command(*command, stdout=output, stderr=StringIO())
    return output.getvalue().strip()


def use_link(client, link, **more):
    form_url = client.get(re.sub(r"^https?://[^/]+", "", link))["Location"]
    return client.post(form_url, NEW | more)


def test_sign_up_never_leads_to_another_site(client):
    assert sign_up(client, "mei", next="https://example.org/")["Location"].startswith("/")


@pytest.mark.parametrize("name", ["MEI", "ｍｅｉ", "", "two words", "x" * 151, "a\0b"])
def test_sign_up_refuses_taken_and_unusable_names(client, mei, name):
    assert "username" in sign_up(client, name).context["form"].errors


def test_closed_sign_up_leaves_the_command(client, settings):
    settings.HUI_SIGNUP = False
    assert sign_up(client, "mei").status_code == 403
    assert b"/accounts/signup/" not in client.get(reverse("accounts:login")).content
    use_link(client, printed("adduser", "mei"))
    assert User.objects.get().check_password(NEW["new_password1"])
    with pytest.raises(CommandError, match="already exists"):
        printed("adduser", "Mei")


@pytest.mark.parametrize("typed", ["Mei", " mei ", "ｍｅｉ"])
def test_log_in_takes_the_name_as_phones_type_it(client, mei, typed):
    assert log_in(client, typed).status_code == 302


@pytest.mark.parametrize("url", ["/accounts/login/", "/admin/login/"])
def test_five_wrong_passwords_bar_that_client_until_a_reset(client, mei, url):
    for name in ["mei", "Mei", "MEI", "mEi", "meI"]:
        assert log_in(client, name, "wrong", url).status_code == 200
    barred = log_in(client)
    assert barred.status_code == 429
    assert 0 < int(barred["Retry-After"]) <= 900
    assert "try again in 15 minutes" in barred.text
    assert log_in(client, REMOTE_ADDR="127.0.0.2").status_code == 302
    use_link(client, printed("resetpassword", "mei"))
    assert log_in(client, password=NEW["new_password1"]).status_code == 302


def test_right_passwords_are_not_counted_and_many_names_are(client, mei):
    assert {log_in(client).status_code for _ in range(7)} == {302}
    statuses = [log_in(client, f"nobody{number}").status_code for number in range(51)]
    assert statuses == [200] * 50 + [429]


def test_reset_by_email_works_once_and_can_revoke_tokens(client, mei, settings, mailoutbox):
    settings.HUI_SENDS_EMAIL, settings.HUI_URL = True, "https://hui.example.org"
    token = issue_token(mei)
    statuses = [
        client.post(reverse("accounts:forgotten"), {"email": address}).status_code
        for address in ["nobody@example.org", *["MEI@example.org"] * 4]
    ]
    assert statuses == [302] * 4 + [429]
    assert len(mailoutbox) == 3
    link = re.search(r"https://hui.example.org/\S+", mailoutbox[0].body)[0]
    assert use_link(client, link, revoke_tokens="on").status_code == 302
    assert token_owner(token) is None
    assert "has been used" in client.get(link.removeprefix(settings.HUI_URL)).text


def test_without_email_the_page_names_the_command(client, mei, mailoutbox):
    response = client.post(reverse("accounts:forgotten"), {"email": mei.email})
    assert "hui resetpassword" in response.text
    assert not mailoutbox


def test_changes_need_the_password(client, mei):
    client.force_login(mei)
    for password, email in [("wrong", "mei@example.org"), (PASSWORD, "new@example.org")]:
        client.post(reverse("accounts:email"), {"email": "new@example.org", "password": password})
        assert User.objects.get().email == email
    for password, status in [("wrong", 200), (PASSWORD, 302)]:
        response = client.post(reverse("accounts:password"), NEW | {"old_password": password})
        assert response.status_code == status
    assert User.objects.get().check_password(NEW["new_password1"])


def test_a_token_is_stored_hashed_and_only_its_owner_revokes_it(client, mei, rf):
    token = printed("token", "mei")
    request = rf.get("/", headers={"Authorization": f"bearer {token}"})
    assert BearerAuthentication().authenticate(request)[0] == mei
    assert token[4:-4] not in str(Token.objects.values().get())
    revoke = reverse("accounts:revoke-token", args=[Token.objects.get().pk])
    for user, owner in [(User.objects.create_user("lan"), mei), (mei, None)]:
        client.force_login(user)
        client.post(revoke)
        assert token_owner(token) == owner


def test_tokens_are_limited_and_end_with_their_account(mei):
    token, *_ = [issue_token(mei) for _ in range(MAX_TOKENS)]
    with pytest.raises(CommandError, match="Revoke one first"):
        printed("token", "mei")
    User.objects.update(is_active=False)
    assert token_owner(token) is None
    with pytest.raises(CommandError, match="No account is named"):
        printed("token", "lan")


@pytest.mark.django_db(transaction=True)
def test_a_new_organizer_signs_up_on_a_phone_and_lands_where_they_were_going(open_page):
    page = open_page(locale="zh-TW")
    page.goto("/accounts/?design=seats%3D12%26pot%3D9")
    check_page(page)
    page.get_by_role("link", name="註冊帳號").click()
    check_page(page)
    page.get_by_label("帳號名稱").fill("林美")
    page.get_by_label("密碼", exact=True).fill(PASSWORD)
    page.get_by_label("再輸入一次密碼").fill(PASSWORD)
    page.get_by_role("button", name="註冊帳號").click()
    page.wait_for_url("**/accounts/?design=seats%3D12%26pot%3D9")
    page.get_by_label("權杖的用途").fill("<b>試算表</b>")
    page.get_by_role("button", name="建立權杖").click()
    assert token_owner(page.inner_text("#new-token")).username == "林美"
    check_page(page)
    page.goto("/no-such-page/")
    check_page(page)


@pytest.mark.parametrize("text", ["\0", "x" * 5000, "http://[", "/\r\nX: y", "９" * 30, "1234"])
def test_no_account_page_fails_on_odd_text(client, mei, settings, text):
    settings.HUI_SENDS_EMAIL, settings.HUI_URL = True, "https://hui.example.org"
    names = "username email name next old_password password password1 password2"
    fields = dict.fromkeys([*names.split(), *NEW], text)
    uid = urlsafe_base64_encode(text.encode())
    pages = ["", "signup/", "login/", "email/", "password/", "forgotten/", f"reset/{uid}/a-b/"]
    client.force_login(mei)
    for page in [*pages, f"tokens/{'9' * 30}/revoke/"]:
        assert client.post(f"/accounts/{page}", fields).status_code in (200, 302)
    assert client.post("/accounts/login/", {"username": "mei", "password": PASSWORD, "next": text})[
        "Location"
    ].isascii()
    assert User.objects.get().check_password(PASSWORD)
