from dataclasses import replace

import numpy as np
import pytest

from motifloom.engine.core.method import Sample
from motifloom.engine.ensembles.members import FINDER_NAMED, Job, run_members
from motifloom.engine.runtime.errors import InputError
from motifloom.engine.runtime.progress import Progress
from support import overlap, planted, search_of

EM = FINDER_NAMED["em"]


def failing(name, error):
    def find(search, parameters):
        raise error

    return replace(EM, name=name, label=name.title(), find=find)


def test_members_that_fail_are_reported_and_the_rest_go_on():
    heard = {}
    progress = Progress(member_listener=lambda finder, *state: heard.update({finder: state}))
    search = search_of(planted("TTGACAGCTAGC", 10, 100)[0], progress=progress)
    finders = [failing("picky", InputError("Too short.")), EM, failing("broken", ZeroDivisionError())]
    members = run_members(search, [Job(finder, 2) for finder in finders])
    assert [(member.finder, member.proposals) for member in members.members] == [
        ("picky", 0),
        ("em", 2),
        ("broken", 0),
    ]
    assert members.notes[0] == "The Picky finder could not run. Too short."
    assert "ZeroDivisionError" in members.notes[1]
    assert (heard["em"], heard["picky"]) == ((1, ""), (1, "Too short."))


def test_if_all_fail_the_reason_reaches_the_user():
    with pytest.raises(InputError, match="Too short"):
        run_members(search_of(planted("A", 2, 9)[0]), [Job(failing("picky", InputError("Too short.")), 1)])


def test_sites_from_a_part_are_numbered_as_in_the_whole():
    sequences, places = planted("TTGACAGCTAGC", 20, 100)
    part = Sample(sequences.subset(np.arange(10, 20)), np.arange(10, 20))
    (proposal,) = run_members(search_of(sequences), [Job(EM, 1, part=part)]).proposals
    assert overlap(proposal.sites, places[10:]) > 0.8
