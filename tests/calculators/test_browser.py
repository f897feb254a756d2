import pytest
from playwright.sync_api import expect

from tests.harness.browser import DESKTOP, check_page


def test_solving_for_another_unknown_while_typing(page):
    page.goto("/calculators/")
    check_page(page)
    page.get_by_role("link", name="Repaying a loan").click()
    check_page(page)
    page.get_by_label("First repayment").fill("5000")
    expect(page.locator("#result")).to_contain_text("Leave one of these blank")
    page.get_by_label("Yearly rate").fill("")
    expect(page.locator(".verdict")).to_have_text("Yearly rate 18.157%")
    page.reload()
    expect(page.get_by_label("First repayment")).to_have_value("5000")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert download.value.path().read_text("utf-8-sig").splitlines()[1].startswith("1,5000.00,")


@pytest.mark.parametrize("script", [True, False])
def test_every_rate_is_shown_in_chinese(open_page, script):
    page = open_page(DESKTOP, "zh-TW", java_script_enabled=script)
    page.goto("/calculators/yield/")
    page.get_by_label("現金流量").fill("-100\n230\n-132")
    if not script:
        page.get_by_role("button", name="計算", exact=True).click()
    expect(page.locator(".verdict")).to_contain_text("10%, 20%")
    assert "cash_flows=" in page.url
    if script:
        check_page(page)
