import pytest

from netsensor.cron import outbox, webhook
from tests.workspaces import LINKS, stored_files, write_workspace

PLAN = ("plan", "--quality", "0.5", "--quiet")


@pytest.fixture
def night(here, cli, hook):
    """A run after transit-b has changed to so many Gbit/s."""

    def run(gbps, *flags):
        write_workspace(here, LINKS.replace("edge-2 40G", f"edge-2 {gbps}G"))
        return cli(*PLAN, "--webhook", hook.url, *flags)

    return run


def attacks(hook):
    return [post["plan"]["uncontrolled_mbps"] // 1000 for post in hook.received]


@pytest.mark.parametrize("status", [500, 429, 408, 302, None])
def test_a_failed_post_is_tried_again_in_order_and_never_shows_its_url(
    here, hook, night, monkeypatch, status
):
    hook.status = status
    with monkeypatch.context() as impatient:
        impatient.setattr(webhook, "TIMEOUT_SECONDS", 0.2 if status is None else 10)
        run = night(40)
    assert run.code == 0
    assert "tried again at the next run" in run.err
    assert "t0ps3cret" not in run.err + run.out + str(stored_files(here))
    hook.status = 200
    night(50)
    assert night(50) == (0, "", "")
    assert attacks(hook) == [40, 50]


@pytest.mark.parametrize("status", [400, 403, 404, 413, 422])
def test_a_refused_post_blocks_no_other_and_the_next_tells_of_it(hook, night, status):
    night(40)
    hook.status = status
    run = night(45)
    assert (run.code, f"refused a post (HTTP status {status})" in run.err) == (0, True)
    hook.status = 200
    assert night(50).err == ""
    assert night(50) == (0, "", "")
    assert attacks(hook) == [40, 50]
    assert "1 earlier post could not be delivered" in hook.received[1]["text"]
    assert "from 140 Gbit/s to 145 Gbit/s" in hook.received[1]["text"]


def test_a_post_that_is_too_large_gets_through_shortened(hook, night):
    night(40)
    hook.status = lambda body: 413 if len(body) > 1200 else 200
    assert "took only its first line" in night(50).err
    short = hook.received[1]
    assert (short["shortened"], short["less_safe"], attacks(hook)) == (True, True, [40, 50])
    assert "LESS SAFE: the worst attack rose from 140 Gbit/s to 150 Gbit/s" in short["text"]
    assert night(50) == (0, "", "")


def test_a_webhook_that_takes_nothing_is_complained_of_until_it_has_heard(hook, night):
    hook.status = 410
    night(40)
    assert "still takes nothing (HTTP status 410), and has missed 1 post" in night(40).err
    hook.status = 200
    assert night(40) == night(40) == (0, "", "")
    assert [(post["event"], "First run" in post["text"]) for post in hook.received] == [("missed", True)]


@pytest.mark.parametrize("status", [403, 500])
def test_words_that_a_receiver_chokes_on_do_not_block_it_for_good(hook, night, status):
    hook.status = lambda body: status if b"First run" in body else 200
    for gbps in (40, 50, 50):
        night(gbps)
    assert attacks(hook) == [50]
    assert "1 earlier post could not be delivered" in hook.received[0]["text"]
    assert night(50) == (0, "", "")


def test_a_post_that_falls_out_of_a_full_outbox_is_named(hook, night, monkeypatch):
    monkeypatch.setattr(outbox, "_MOST_WAITING", 2)
    hook.status = 429
    errors = [night(gbps).err for gbps in (40, 45, 50)]
    assert ["dropped" in each and "First run" in each for each in errors] == [False, False, True]
    hook.status = 200
    night(50)
    assert attacks(hook) == [45, 50]


def test_slack_gets_plain_text(here, cli, hook):
    write_workspace(here, "s <!channel> 1G\n<!channel> t 1G", "targets: t\nsources: s")
    (here / "url").write_text(hook.url + "\n")
    cli(*PLAN, "--webhook", "file:url", "--webhook-format", "slack")
    (post,) = hook.received
    assert "add ips-01 on &lt;!channel&gt;" in post["text"]
    assert post["mrkdwn"] is False


@pytest.mark.parametrize("name", ["leaf", "<&>" * 60])
def test_a_big_night_fits_in_a_slack_message_and_names_the_link_that_matters(here, cli, hook, name):
    for speed, transit in ((1, 40), (2, 50)):
        leaves = "".join(f"core-1 {name}{number} {speed}G\n" for number in range(300))
        write_workspace(here, LINKS.replace("edge-2 40G", f"edge-2 {transit}G") + leaves)
        cli(*PLAN, "--webhook", hook.url, "--webhook-format", "slack")
    text = hook.received[1]["text"]
    assert len(text) <= 4000
    assert text.splitlines()[2] == "- speeds: edge-2 -- transit-b: 40 Gbit/s, now 50 Gbit/s"
    assert name != "leaf" or ("- and 293 more" in text and "To do: add ips-01" in text)


def test_a_failure_is_posted_even_without_a_workspace(here, cli, hook):
    assert cli(*PLAN, "--webhook", hook.url).code == 1
    assert [(post["event"], post["exit_code"]) for post in hook.received] == [("failure", 1)]
    assert "PROBLEM: the run failed" in hook.received[0]["text"]


def test_a_bad_webhook_is_refused_once_and_not_echoed(here, cli):
    write_workspace(here)
    run = cli(*PLAN, "--webhook", "hooks.example/t0ps3cret")
    assert (run.code, run.err.count("not an http or https URL")) == (1, 1)
    assert "t0ps3cret" not in run.err
