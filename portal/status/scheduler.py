import os
import signal

from celery import beat, schedules

from portal.status import heartbeats


class Scheduler(beat.Scheduler):
    """Runs each repeating task at the start too, to catch up on the time that the portal was off.

    It keeps no file: the database says what is still to be done.
    """

    _pulse: heartbeats.Pulse | None = None

    def setup_schedule(self) -> None:
        super().setup_schedule()
        for entry in self.schedule.values():
            if isinstance(entry.schedule, schedules.schedule):
                entry.last_run_at -= entry.schedule.run_every  # type: ignore[attr-defined]
        self._pulse = heartbeats.start_for_scheduler()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._end)

    def _end(self, *_: object) -> None:
        """Celery's own handler raises, and the code that it interrupts may catch that and carry on."""
        self.close()
        os._exit(0)

    def close(self) -> None:
        super().close()
        if self._pulse:
            self._pulse.stop()
