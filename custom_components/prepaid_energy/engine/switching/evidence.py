"""Work out whose doing an entity's state is."""

from dataclasses import replace

from ..days import MINUTE
from .records import PATIENCE, RETRY_AFTER, Cause, Claim, Hand, SwitchedOff, Track
from .reports import Switching
from .setpoints import Setpoints
from .signals import (
    Ask,
    Asked,
    Changed,
    Evidence,
    Requested,
    Restarted,
    Seen,
    Sending,
    Taken,
    Withdrawn,
)

# How long a state must last to be more than a blip, and how long after a start blips are likely.
_BLIP = 30.0
_SETTLING = 2 * MINUTE
_OTHERS = (Cause.PERSON, Cause.MACHINE)


def weigh(track: Track, now: float, evidence: Evidence) -> Track:
    """Take in one piece of evidence."""
    match evidence:
        case Changed(seen):
            return observe(track, now, seen)
        case Asked(ask, cause):
            return _asked(track, now, ask, cause)
        case Sending():
            return replace(track, unsent=False)
        case Withdrawn():
            return track.let_go() if track.unsent else track
        case Taken(on):
            return _taken(track, now, on=on)
        case Requested():
            return _requested(track)
        case Restarted(watched):
            return _restarted(track, now, watched=watched)


def is_paused(seen: Seen, temperature: float | None) -> bool:
    """Tell whether an entity is off, or set as thriftily as a pause would set it."""
    if not seen.on or temperature is None:
        return not seen.on
    return seen.dial is None or seen.dial.saving(temperature) is None


def is_as_we_set_it(held: SwitchedOff, seen: Seen) -> bool:
    """Tell whether a thermostat still has the target that we gave it."""
    return bool(seen.dial and held.lowered and held.lowered.is_near(seen.dial.setpoints))


def works_against_us(held: SwitchedOff, seen: Seen) -> bool:
    """Tell whether our target is now used the other way: 16 degrees saves heat, but not cold."""
    dial = seen.dial
    if not (seen.on and dial and held.before and is_as_we_set_it(held, seen)):
        return False
    saves = held.temperature is not None and replace(dial, setpoints=held.before).saving(
        held.temperature
    )
    return (dial.heats or dial.cools) and not saves


def _is_put_back(track: Track, held: SwitchedOff, seen: Seen) -> bool:
    sent = track.effort and track.effort.on and track.effort.tries and held.confirmed
    return bool(sent and seen.on and seen.dial and seen.dial.setpoints.is_near(held.before))


def observe(track: Track, now: float, seen: Seen) -> Track:
    """Take in what an entity shows. Showing the same again changes nothing."""
    held = track.held
    targetless = bool(held and held.before and seen.dial and seen.dial.setpoints == Setpoints())
    if seen.on is None or (seen.on and targetless and held and seen.mode == held.mode):
        return track if track.offline else replace(track, offline=True)
    returned = track.offline
    if returned:
        track = replace(track, offline=False, shaky_until=now + _SETTLING, stale_until=now + _BLIP)
    track = _with_wish(track, now, seen)
    if held is None:
        return replace(track, ending=None) if _outdates_ending(track, seen) else track
    if is_paused(seen, held.temperature) and not _is_put_back(track, held, seen):
        return _seen_paused(track, held, now, seen, returned=returned)
    retargeted = held.before and seen.dial and not held.before.is_near(seen.dial.setpoints)
    if track.stray is None and (held.confirmed or retargeted or (returned and held.assumed)):
        return replace(track, stray=_stray(track, held, now, seen, returned=returned))
    return track


def _with_wish(track: Track, now: float, seen: Seen) -> Track:
    """Keep track of whether it is on against the last wish that we know of."""
    if not seen.on:
        settled = track.was_off and not track.asked_off
        return track if settled else replace(track, was_off=True, asked_off=False)
    if not track.was_off:
        return track
    # An outage or a blip does not take back the wish of whoever left it off.
    asked_on = seen.cause is not Cause.UNKNOWN or (track.asked and now < track.asked.until)
    ours = track.held and track.held.hand is Hand.OURS
    surged = now < track.shaky_until and not asked_on and not ours
    return replace(track, was_off=False, asked_off=track.asked_off or surged)


def _outdates_ending(track: Track, seen: Seen) -> bool:
    if track.ending is None:
        return False
    record = track.ending.record
    if track.ending.switching is Switching.BACK_ON:
        return not seen.on
    if record.lowered:
        return bool(seen.on) and not is_as_we_set_it(record, seen)
    return bool(seen.on) and not record.assumed


def _seen_paused(
    track: Track, held: SwitchedOff, now: float, seen: Seen, *, returned: bool
) -> Track:
    others = seen.cause in _OTHERS and (seen.on or held.temperature is None)
    if track.stray:
        brief = now < track.stray.until and track.stray.cause not in _OTHERS
        if not others and (brief or (returned and track.stray.cause is Cause.OUTAGE)):
            return replace(track, stray=None)
        held = replace(held, hand=Hand.THEIRS, confirmed=True, at=now)
    elif not held.confirmed:
        hand = Hand.THEIRS if others or track.unsent else held.hand
        # Nobody else would have chosen the very target that we sent.
        if hand is Hand.UNSURE and (seen.cause is Cause.US or is_as_we_set_it(held, seen)):
            hand = Hand.OURS
        held = replace(held, hand=hand, confirmed=True, assumed=False, at=now)
    else:
        return track
    return replace(track, held=held, stray=None, effort=None, unsent=False)


def _stray(track: Track, held: SwitchedOff, now: float, seen: Seen, *, returned: bool) -> Claim:
    """Say why something that we hold off is on, and when to believe it."""
    cause, effort = seen.cause, track.effort
    if cause not in _OTHERS and track.asked and now < track.asked.until:
        cause = track.asked.cause
    if cause is Cause.PERSON:
        return Claim(cause, now)
    if effort and effort.on and effort.tries and not (effort.is_overdue(now) or held.assumed):
        return Claim(Cause.US, now)
    if cause is Cause.MACHINE:
        return Claim(cause, now + _BLIP)
    if returned or now < track.stale_until:
        return Claim(Cause.OUTAGE, now + _BLIP)
    # Some plugs flicker back to their old state just after a command.
    if cause is Cause.US and now - held.at < RETRY_AFTER:
        return Claim(Cause.UNKNOWN, held.at + RETRY_AFTER)
    return Claim(Cause.UNKNOWN, now + _BLIP if now < track.shaky_until else now)


def _asked(track: Track, now: float, ask: Ask, cause: Cause) -> Track:
    held = track.held
    if ask is Ask.OFF:
        track = replace(track, asked_off=True, asked=None)
        if held and held.temperature is None:
            stray = None if held.assumed else track.stray
            return replace(track, held=replace(held, hand=Hand.THEIRS), stray=stray)
        return track
    track = replace(track, asked=Claim(cause, now + PATIENCE))
    if ask is Ask.TARGET and held and held.temperature is not None:
        return track.holding(replace(held, hand=Hand.THEIRS))
    if ask is not Ask.ON:
        return track
    track = replace(track, asked_off=False)
    if held is None:
        return (
            replace(track, ending=None) if track.ending and track.ending.record.assumed else track
        )
    # No change will show if it shows on already.
    shows_on = held.temperature is None and (track.stray or not held.confirmed)
    if shows_on and not track.offline and (cause is Cause.PERSON or held.assumed):
        return replace(track, stray=Claim(cause, now))
    return track


def _taken(track: Track, now: float, *, on: bool) -> Track:
    """For an entity that cannot show it, a command taken is all the proof there will be."""
    held, effort = track.held, track.effort
    if held is None or held.confirmed or effort is None or effort.on is not on:
        return track
    if on:
        return track.let_go(Switching.BACK_ON, now)
    return replace(track, held=replace(held, assumed=True), effort=None)


def _requested(track: Track) -> Track:
    held = track.held
    if held and not held.confirmed:
        hand = Hand.OURS if held.hand is Hand.UNSURE else held.hand
        track = track.holding(replace(held, hand=hand, assumed=False, by_request=True))
    return replace(track, effort=None, commands=(), undone=(), gave_up_at=None)


def _restarted(track: Track, now: float, *, watched: bool) -> Track:
    effort = track.effort
    if effort and not effort.failed and not effort.tries:
        # An entity gets as long as ever to come online.
        effort = replace(effort, at=now)
    stray = track.stray if track.held else None
    offline = track.offline or not watched
    return replace(track, effort=effort, stray=stray, offline=offline, shaky_until=now + _SETTLING)
