"""The page alone, without its folder, in headless Chromium."""

import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from geobound_report.__main__ import main
from result_folders import growth_points, write_folder

MARKUP = """<img src=x onerror="document.title='run'"></script><b>.bed"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    rows = [dict(structure="middle", seconds=9e-4, latency_p50=1e-6), dict(structure="slow", seconds=1.1e-2),
            dict(structure="fast", seconds=8e-6, latency_p50=5e-6), dict(structure="late", status="timeout")]
    write_folder(folder, [row | dict(workload=MARKUP) for row in rows], [dict(reason=MARKUP)], [{}], growth_points())
    assert main([str(folder)]) == 0
    page = shutil.copy(folder / "report.html", tmp_path_factory.mktemp("alone") / "report.html")

    options = webdriver.ChromeOptions()
    for argument in ("--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
                     "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost"):
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options) as driver:
        driver.get(page.as_uri())
        yield driver


def test_it_loads_with_no_errors_and_fetches_nothing(browser):
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    widths = browser.execute_script("return [...document.images].map(image => image.naturalWidth)")
    assert len(widths) == 3 and all(widths)


def test_a_file_name_with_markup_stays_text(browser):
    assert browser.title == "geobound: quick"
    assert browser.find_element(By.TAG_NAME, "h4").text.startswith(MARKUP)
    assert not browser.find_elements(By.CSS_SELECTOR, "img[src=x], h4 b, td b")


@pytest.mark.parametrize("heading, ascending, descending", [
    ("Time per query", "fast middle slow late", "slow middle fast late"),
    ("Structure", "fast late middle slow", "slow middle late fast"),
    ("Latency p50", "middle fast", "fast middle"),
])
def test_a_table_sorts_by_value_with_the_unmeasured_last(browser, heading, ascending, descending):
    table = browser.find_element(By.XPATH, "//table[caption='report']")
    for expected in (ascending, descending):
        table.find_element(By.XPATH, f".//button[.='{heading}']").click()
        names = [cell.text for cell in table.find_elements(By.CSS_SELECTOR, "tbody td:first-child")]
        assert " ".join(names).startswith(expected)
