"""Work that is shared among processes comes back as if one had done it."""

import multiprocessing
import os
import sys
from itertools import count, islice

import pytest

from guardband.base.problems import GuardbandError, refusal
from guardband.base.workers import shared_out

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux uses several processes")


@pytest.mark.parametrize("workers", [1, 2, 3])
@pytest.mark.parametrize("tasks", [0, 1, 50])
def test_parts_come_in_the_order_of_their_tasks(tasks, workers):
    assert list(shared_out(str, range(tasks), workers)) == [str(number) for number in range(tasks)]


def test_a_part_may_be_larger_than_a_pipe():
    parts = shared_out(lambda letter: letter * 3_000_000, "abcdefgh", 2)
    assert [(part[0], len(part)) for part in parts] == [(letter, 3_000_000) for letter in "abcdefgh"]


def test_a_worker_that_is_held_up_leaves_the_next_tasks_to_the_others():
    fourth_done = multiprocessing.get_context("fork").Event()

    def work(number):
        if number == 3:
            fourth_done.set()
        return number, number > 0 or fourth_done.wait(60)

    assert list(shared_out(work, range(10), 2)) == [(number, True) for number in range(10)]


def _unless_seven(number):
    if number == 7:
        raise refusal("files.exists")
    return number


@pytest.mark.parametrize("in_the_tasks", [False, True])
def test_an_error_comes_after_every_part_before_it(in_the_tasks):
    work, tasks = (int, map(_unless_seven, range(20))) if in_the_tasks else (_unless_seven, range(20))
    parts = shared_out(work, tasks, 2)
    assert list(islice(parts, 7)) == [0, 1, 2, 3, 4, 5, 6]
    with pytest.raises(GuardbandError) as caught:
        next(parts)
    assert caught.value.problems[0].code == "exists"


def test_a_worker_that_dies_is_never_taken_for_the_end_of_the_work():
    with pytest.raises(GuardbandError) as caught:
        list(shared_out(lambda number: os._exit(0) if number == 7 else number, range(20), 2))
    assert caught.value.problems[0].code == "worker_died"


def test_closing_stops_the_workers():
    before, parts = set(multiprocessing.active_children()), shared_out(int, count(), 2)
    assert next(parts) == 0 and len(set(multiprocessing.active_children()) - before) == 2
    parts.close()
    assert set(multiprocessing.active_children()) <= before


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize(("raised", "told"), [(OSError(5, "disk"), OSError), (StopIteration("disk"), RuntimeError)])
def test_a_fault_is_the_same_with_or_without_workers(workers, raised, told):
    def work(number):
        if number == 7:
            raise raised
        return number

    with pytest.raises(told, match=r"disk|StopIteration"):
        list(shared_out(work, range(20), workers))
