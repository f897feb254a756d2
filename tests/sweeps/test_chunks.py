import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.db import OperationalError, connection
from django.utils import timezone

from finance_core.audit import spreads
from hui.audits.models import Rule
from hui.sweeps import chunks, services, tasks
from hui.sweeps.models import Chunk, Result, Sweep


def let_leases_run_out():
    Chunk.objects.exclude(expires=None).update(expires=timezone.now() - timedelta(seconds=1))


def test_a_sweep_finds_each_rules_fair_rate_and_curve(start, work):
    sweep = start(rates=("0", "1", "0.00001"))
    work()
    sweep.refresh_from_db()
    assert (sweep.status, sweep.rules_done, sweep.results.count()) == ("done", 51, 51)
    assert sweep.curve_rates == [Decimal(step) / 200 for step in range(201)]
    rules = Rule.objects.in_bulk(field_name="number")
    for result in sweep.results.all():
        rule = rules[result.number]
        expected = spreads(rule.schedule, sweep.curve_rates, excludes=rule.spread_excludes)
        assert result.spreads == pytest.approx(expected, abs=1e-9)
        assert float(result.best_rate) == pytest.approx(rule.fair_rate, abs=1e-5)
        assert result.least_spread == pytest.approx(rule.spread, abs=float(rule.pot) * 1e-4)


@pytest.mark.parametrize(
    ("rates", "count", "last"),
    [
        (("0.1", "0.1", "0.01"), 1, "0.1"),
        (("0", "1", "0.3"), 4, "0.9"),
        (("-0.5", "10", "0.0035"), 3001, "10"),
    ],
)
def test_the_curve_reaches_the_last_rate(start, work, rates, count, last):
    sweep = start([2], rates)
    work()
    assert (sweep.rates.count, sweep.curve_rates[-1]) == (count, Decimal(last))
    assert len(sweep.results.get().spreads) == len(sweep.curve_rates) <= 201


def test_a_chunk_worked_twice_counts_once(start, small_chunks):
    sweep = start([1, 2, 3])
    first = chunks.lease_chunks()[0]
    slow = chunks.claim(first)
    assert chunks.claim(first) is None
    let_leases_run_out()
    quick = chunks.claim(first)
    for chunk in quick, slow:
        chunks.store(chunk, chunks.compute(chunk))
    sweep.refresh_from_db()
    assert (sweep.status, sweep.rules_done, sweep.results.count()) == ("running", 2, 2)
    assert chunks.claim(first) is None


@pytest.mark.django_db(transaction=True)
def test_workers_that_finish_together_store_each_chunk_once(start, small_chunks):
    sweep = start([1, 2, 3, 4, 5, 6])
    claimed = [chunks.claim(chunk_id) for chunk_id in chunks.lease_chunks()] * 2
    together = threading.Barrier(len(claimed))

    def finish(chunk):
        results = chunks.compute(chunk)
        together.wait(30)
        chunks.store(chunk, results)
        connection.close()

    with ThreadPoolExecutor(len(claimed)) as pool:
        list(pool.map(finish, claimed))
    sweep.refresh_from_db()
    assert (sweep.status, sweep.rules_done, sweep.results.count()) == ("done", 6, 6)


def test_a_lost_message_is_sent_again_when_its_lease_ends(start):
    start([2])
    sent = chunks.lease_chunks()
    assert (len(sent), chunks.lease_chunks()) == (1, [])
    let_leases_run_out()
    assert chunks.lease_chunks() == sent


def test_the_supply_of_chunks_grows_with_the_workers(start, small_chunks):
    start()
    sent = chunks.lease_chunks()
    assert (len(sent), chunks.lease_chunks()) == (4, [])
    for chunk_id in sent:
        chunks.claim(chunk_id)
    assert len(chunks.lease_chunks()) == 8


def test_a_small_sweep_does_not_wait_for_a_large_one(start, small_chunks, work):
    large = start()
    work(chunks.lease_chunks())
    small = start([2])
    work(chunks.lease_chunks())
    assert [Sweep.objects.get(pk=sweep.pk).status for sweep in (large, small)] == [
        "running",
        "done",
    ]


def test_cancelling_keeps_what_was_found_and_drops_what_was_running(start, small_chunks, work):
    sweep = start()
    first, second, third, _ = chunks.lease_chunks()
    work([first])
    running = chunks.claim(second)
    services.cancel_sweep(sweep)
    chunks.store(running, chunks.compute(running))
    assert (sweep.status, sweep.rules_done, sweep.results.count()) == ("cancelled", 2, 2)
    assert (chunks.claim(third), chunks.lease_chunks()) == (None, [])


def test_a_sweep_deleted_under_a_worker_leaves_nothing(start):
    sweep = start([2])
    running = chunks.claim(*chunks.lease_chunks())
    services.delete_sweep(sweep)
    chunks.store(running, chunks.compute(running))
    assert not Result.objects.exists()


def test_a_chunk_that_kills_every_worker_fails_its_sweep(start):
    sweep = start([2])
    for _attempt in range(chunks.MAX_ATTEMPTS):
        assert chunks.claim(*chunks.lease_chunks())
        let_leases_run_out()
    assert chunks.claim(*chunks.lease_chunks()) is None
    sweep.refresh_from_db()
    assert (sweep.status, Chunk.objects.count()) == ("failed", 0)


def test_a_rule_deleted_before_its_turn_does_not_stall_the_sweep(start, small_chunks, work):
    sweep = start([1, 2, 3])
    Rule.objects.filter(number__in=[1, 2]).delete()
    work()
    sweep.refresh_from_db()
    assert (sweep.status, [result.number for result in sweep.results.all()]) == ("done", [3])


def test_the_largest_sweep_is_split_and_one_rule_more_is_refused(start):
    Rule.objects.all().delete()
    Rule.objects.bulk_create(
        Rule(number=number, seats=size, periods=size)
        for number in range(1, 10_002)
        for size in [300 if number <= 10 else 16]
    )
    sweep = start(range(1, 10_001), ("0", "1", "0.00001"))
    ids = [chunk.rule_ids for chunk in sweep.chunks.order_by("position")]
    assert sum(map(len, ids)) == len(set().union(*ids)) == 10_000
    assert len(ids[0]) == 250
    assert len(ids[-1]) <= 2
    with pytest.raises(ValidationError, match="at most 10,000 rules"):
        start()


def test_an_outage_is_one_line_in_the_log(monkeypatch, caplog):
    def fail():
        raise OperationalError("connection refused\nIs the server running?")

    monkeypatch.setattr(chunks, "lease_chunks", fail)
    tasks.send_chunks()
    assert caplog.messages == [
        "hui.sweeps.tasks.send_chunks will run again later: connection refused"
    ]
