"""What must hold of notices, whatever happens to a wallet."""

import random
from datetime import UTC, date, time

import pytest

from custom_components.prepaid_energy.engine.days import DAY, HOUR, day_end, day_of, day_start
from custom_components.prepaid_energy.engine.plan import Reason
from custom_components.prepaid_energy.engine.report import (
    ApplianceSnapshot,
    NoticeSettings,
    Snapshot,
    Status,
    Told,
    Topic,
    due_notices,
)
from custom_components.prepaid_energy.engine.settings import Mode

TOP_UP_DAY = date(2026, 2, 20)
QUIET = NoticeSettings(quiet=(time(22), time(7)))


def snapshot(now, status, runs_out, paused_since, left):
    heater = ApplianceSnapshot(
        id="heater",
        priority=1,
        essential=False,
        finish_cycle=False,
        reason=Reason.BELOW_THRESHOLD if paused_since else Reason.WITHIN_PLAN,
        paused_since=paused_since,
        until=None,
        running=True,
        used_today_kwh=1.0,
        spent_today=0.5,
        left=left,
        hourly_cost=1.0,
    )
    return Snapshot(
        now=now,
        today=day_of(now, UTC),
        mode=Mode.NOTIFY,
        status=status,
        balance=10.0,
        balance_source=None,
        balance_as_of=None,
        estimated=False,
        doubtful=False,
        unseen=0.0,
        spent_today=1.0,
        next_top_up=TOP_UP_DAY,
        following_top_up=None,
        question=None,
        plan_ends=day_end(TOP_UP_DAY, UTC),
        last_top_up=None,
        topped_up_at=None,
        appliances={"heater": heater},
        runs_out=runs_out,
        top_up_needed=5.0,
    )


@pytest.fixture(params=range(10))
def fortnight(request):
    """Each half hour's snapshot of an erratic wallet, with the notices that it gave."""
    rng, told, since, story = random.Random(request.param), Told(), None, []
    for step in range(14 * 48):
        now = day_start(date(2026, 2, 2), UTC) + step * HOUR / 2
        if rng.random() < 0.1:
            since = None if since else now
        status = rng.choice([Status.RATIONING, Status.AT_RISK])
        runs_out = now + max(14 - step / 48 + rng.uniform(-3, 1), 0.1) * DAY * 0.6
        moment = snapshot(now, status, runs_out, since, rng.random())
        told, notices = due_notices(QUIET, UTC, moment, told, {})
        assert due_notices(QUIET, UTC, moment, told, {}) == (told, {})
        story.append((moment, notices))
    return story


def moments(story, topic):
    return [moment for moment, notices in story if topic in notices]


def test_warnings_come_once_however_the_forecast_wobbles(fortnight):
    assert len(moments(fortnight, Topic.AT_RISK)) == 1
    assert len(moments(fortnight, Topic.LOW_CREDIT)) == 3
    heads_ups = moments(fortnight, Topic.HEADS_UP)
    assert 0 < len(heads_ups) == len({moment.today for moment in heads_ups})
    assert all(moment.appliances["heater"].left > 1 / 6 for moment in heads_ups)


def test_by_day_the_last_word_on_a_pause_is_always_true(fortnight):
    thought_paused = False
    for moment, notices in fortnight:
        assert thought_paused or Topic.RESUMED not in notices
        thought_paused = (
            thought_paused or Topic.PAUSED in notices
        ) and Topic.RESUMED not in notices
        if 7 <= moment.now % DAY / HOUR < 22:
            assert thought_paused is not moment.appliances["heater"].allowed


def test_nights_are_quiet_unless_the_credit_will_not_see_the_morning_out(fortnight):
    for moment, notices in fortnight:
        if notices and not 7 <= moment.now % DAY / HOUR < 22:
            assert notices.keys() <= {Topic.AT_RISK, Topic.LOW_CREDIT}
            assert moment.runs_out - moment.now < 12 * HOUR
