"""The tables of a run with minds, and how states, moods and doors are drawn."""

import csv
from pathlib import Path

import pytest
from driver import DOORWAY, ROOM, ROOT, emulated, throng, write_scene
from pictures import picture, showing

TABLES = ["--counts", "counts.csv", "--events", "events.csv", "--exposure", "exposure.csv"]


def rows(name):
    with Path(name).open(newline="") as file:
        return list(csv.DictReader(file))


def test_counts_flows_events_and_exposure_agree_with_each_other():
    summary = throng.summary(write_scene(DOORWAY), *TABLES, "--counts-every", 2)
    counts, events = rows("counts.csv"), rows("events.csv")
    assert [row["time"] for row in counts[:3]] == ["0", "2", "4"]
    assert float(counts[-1]["time"]) == summary["seconds_simulated"]
    for row in counts:
        assert int(row['state:"idle", still']) + int(row["state:=out"]) == int(row["present"])
    assert counts[0]["area:room"] == counts[-1]["rightward:sill"] == "20"
    assert {row["rightward:sill"] for row in counts[:5]} == {"0"}
    flow = sum(2 * float(row["flow:sill"]) for row in counts[:-1])
    assert flow == pytest.approx(20, abs=1)

    assert [float(row["time"]) for row in events] == sorted(float(row["time"]) for row in events)
    assert sorted(int(row["id"]) for row in events if row["event"] == "exited") == list(range(20))
    assert {"time": "10", "event": "door_opened", "id": "", "subject": "gate"} in events
    assert {row["subject"] for row in events if row["event"] == "state"} == {
        '"idle", still',
        "'=out",
    }
    caught = {row["id"]: row["time"] for row in events if row["event"] == "caught"}
    exposed = rows("exposure.csv")
    assert caught == {row["id"]: row["caught"] for row in exposed if row["caught"] not in ("", "0")}
    assert all(float(exposed[int(person)]["exposure"]) >= 2 for person in caught)
    assert caught


def test_cuda_writes_the_tables_of_the_cpu_and_tables_do_not_change_a_run():
    def tables(command, backend):
        summary = command.summary("scene.toml", "--backend", backend, "--duration", 14, *TABLES)
        return summary["state_hash"], [Path(name).read_text() for name in TABLES[1::2]]

    bare = throng.summary(write_scene(DOORWAY), "--duration", 14)["state_hash"]
    assert tables(emulated, "cuda") == tables(throng, "cpu")
    assert tables(throng, "cpu")[0] == bare


def test_a_scene_without_minds_has_exits_and_no_exposure():
    throng("run", write_scene(ROOM), "--events", "events.csv", "--counts", "counts.csv")
    assert [row["event"] for row in rows("events.csv")] == ["exited"] * 20
    assert rows("counts.csv")[-1]["exited"] == "20"
    assert "no [contagion]" in throng("run", "scene.toml", *TABLES, status=2).stderr


def test_check_lists_rooms_doors_and_states():
    text = throng("check", ROOT / "scenes/fire-drill.toml").stdout
    assert all(word in text for word in ("rooms ", "north-west exit", "packing up", "bell"))


@pytest.mark.parametrize("subject", ["scene.toml", "take.throng"])
def test_pictures_show_states_moods_and_doors(subject):
    throng("run", write_scene(DOORWAY), "-o", "take.throng")

    def shot(frame, colour):
        throng(
            "render",
            subject,
            "--frames",
            frame,
            "--colour",
            colour,
            "--size",
            "480x320",
            "-o",
            "shot.png",
        )
        return picture("shot.png")

    before, after = shot(10, "state"), shot(150, "state")
    assert showing(before, "b", "rg").sum() > 300 > 10 * showing(after, "b", "rg").sum()
    assert (
        showing(shot(150, "mood"), "r", "gb", 110).sum()
        > 100 + showing(shot(10, "mood"), "r", "gb", 110).sum()
    )
    door = (slice(None), slice(260, 360))
    shut, opened = (showing(shot(frame, "crowd")[door], "r", "b", 40).sum() for frame in (249, 251))
    assert shut > opened + 100
