"""Reads the exports back with OpenUSD itself."""

from pathlib import Path

import numpy as np
import pytest
from driver import DOORWAY, files_here, throng
from pxr import Gf, Usd, UsdGeom, UsdSkel, UsdValidation
from shots import ATTRIBUTED, NAME, STREET, UNITS, attributes_of, places, shared, street


def exported(cache, *flags):
    throng("export", cache, "-o", "shot.usda", *flags)
    stage = Usd.Stage.Open(str(Path("shot.usda").resolve()))
    stage.Reload()
    validators = UsdValidation.ValidationRegistry().GetOrLoadAllValidators()
    # This wheel has no definitions of shaders.
    validators = [v for v in validators if "ShaderSdr" not in v.GetMetadata().name]
    assert [
        e.GetMessage() for e in UsdValidation.ValidationContext(validators).Validate(stage)
    ] == []
    return stage


def matrices(stage, time):
    """By id, in the stage's own space."""
    crowd = stage.GetPrimAtPath("/Shot/Crowd")
    root = UsdGeom.Xformable(crowd).ComputeLocalToWorldTransform(time)
    if instancer := UsdGeom.PointInstancer(crowd):
        own = instancer.ComputeInstanceTransformsAtTime(time, time)
        return {k: m * root for k, m in zip(instancer.GetIdsAttr().Get(time), own, strict=True)}
    if points := UsdGeom.Points(crowd):
        own = [
            Gf.Matrix4d().SetTranslate(Gf.Vec3d(p)) for p in points.ComputePointsAtTime(time, time)
        ]
        return {k: m * root for k, m in zip(points.GetIdsAttr().Get(time), own, strict=True)}
    people = map(UsdGeom.Xformable, crowd.GetChildren())
    return {
        person.GetPrim().GetAttribute("throng:id").Get(): person.ComputeLocalToWorldTransform(time)
        for person in people
        if person.ComputeVisibility(time) != "invisible"
    }


def positions(stage, time):
    return {k: np.array(m.ExtractTranslation()) for k, m in matrices(stage, time).items()}


FORMS = [
    ["--usd", "instancer"],
    ["--usd", "points"],
    ["--usd", "skel"],
    ["--clip-frames", 7],
    ["--usd", "points", "--clip-frames", 7],
]


@pytest.mark.parametrize("flags", FORMS)
def test_people_are_where_the_cache_has_them_and_nobody_streaks_between_frames(flags):
    frames = places(street())
    stage = exported("shot.throng", *flags)
    assert (stage.GetStartTimeCode(), stage.GetEndTimeCode()) == (0, 50)
    assert stage.GetTimeCodesPerSecond() == 5
    swaps = 0
    for number in range(50):
        now, later = frames[number], frames[number + 1]
        swaps += len(now) == len(later) and now.keys() != later.keys()
        whole, half = positions(stage, number), positions(stage, number + 0.5)
        assert whole.keys() == half.keys() == now.keys()
        for k in now:
            assert np.linalg.norm(whole[k] - now[k]) < 0.001
            between = (now[k] + later.get(k, now[k])) / 2
            assert np.linalg.norm(half[k] - between) < (0.001 if k in later else 0.25)
        # As a reader has it that knows nothing of rates.
        for name in {"positions", "points"} & {
            *stage.GetPrimAtPath("/Shot/Crowd").GetPropertyNames()
        }:
            blended = stage.GetPrimAtPath("/Shot/Crowd").GetAttribute(name).Get(number + 0.5)
            assert np.abs(np.array(blended) - [*now.values()]).max() < 0.25
    assert swaps > 3


@pytest.mark.parametrize("flags", FORMS)
def test_attributes_are_primvars_with_their_units(flags):
    stage = exported(ATTRIBUTED, "--fps", 40, *flags)
    crowd = stage.GetPrimAtPath("/Shot/Crowd")

    def primvars(prim):
        api = UsdGeom.PrimvarsAPI(prim)
        found = [api.FindPrimvarWithInheritance(name) for name in ("effort", "team", "phase_")]
        assert [p.GetAttr().GetCustomData().get("unit", "") for p in found] == [*UNITS.values()]
        assert {p.GetInterpolation() for p in found} == {"vertex" if prim == crowd else "constant"}
        return found

    for number in (0, 39, 77, 127, 128, 160):
        people = [*positions(stage, number)]
        if "skel" in flags:
            skins = [crowd.GetPrimAtPath(f"person_{k}/skin") for k in people]
            rows = [[p.Get(number) for p in primvars(skin)] for skin in skins]
        else:
            rows = [*zip(*(p.Get(number) for p in primvars(crowd)), strict=True)]
        assert people
        assert isinstance(rows[0][1], int)
        assert np.allclose(rows, [attributes_of(k, number / 40) for k in people], atol=1e-4)


@pytest.mark.parametrize("form", ["instancer", "skel"])
def test_y_up_centimetres_and_survey_coordinates_lose_no_millimetre(form):
    far = """format = 1\nduration = 3\n[world]
walkable = "POLYGON ((5e5 57e5, 500020 57e5, 500020 5700020, 5e5 5700020, 5e5 57e5))"
[[crowd]]\ncount = 1\nheading = [0, 1]\narea = "POINT (500010 5700002)"\n"""
    x, y, z = places(street(far))[10][0]
    stage = exported("shot.throng", "--up", "y", "--unit", "cm", "--usd", form)
    assert (UsdGeom.GetStageUpAxis(stage), UsdGeom.GetStageMetersPerUnit(stage)) == ("Y", 0.01)
    assert positions(stage, 10)[0] == pytest.approx([100 * x, 100 * z, -100 * y], abs=0.1)
    ahead = matrices(stage, 10)[0].TransformDir(Gf.Vec3d(1, 0, 0)).GetNormalized()
    assert [*ahead] == pytest.approx([0, 0, -1], abs=0.01)
    meshes = Usd.PrimRange(stage.GetPrimAtPath("/Shot/Crowd"))
    heights = np.array(next(filter(None, map(UsdGeom.Mesh, meshes))).GetPointsAttr().Get())[:, 1]
    assert (heights.min(), heights.max()) == pytest.approx((0, 175), abs=8)


def skin_at(stage, time):
    """The vertices of the first person, as UsdSkel deforms them."""
    root = UsdSkel.Root(stage.GetPrimAtPath("/Shot/Crowd").GetChildren()[0])
    cache = UsdSkel.Cache()
    cache.Populate(root, Usd.PrimDefaultPredicate)
    skeleton = cache.GetSkelQuery(UsdSkel.Skeleton(root.GetPrim().GetChild("skeleton")))
    mesh = root.GetPrim().GetChild("skin")
    points = UsdGeom.Mesh(mesh).GetPointsAttr().Get()
    assert cache.GetSkinningQuery(mesh).ComputeSkinnedPoints(
        skeleton.ComputeSkinningTransforms(time), points
    )
    matrix = np.array(root.ComputeLocalToWorldTransform(time))
    return np.array(points) @ matrix[:3, :3] + matrix[3, :3]


@pytest.mark.parametrize("character", [None, "characters/CesiumMan.glb"])
def test_the_sole_that_a_skeleton_stands_on_does_not_skate(character):
    alone = """format = 1\nduration = 6\n[world]\nwalkable = "POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))"
[[crowd]]\ncount = 1\nheading = [1, 0]\nspeed = 1.2\narea = "POINT (1 2)"\n"""
    flags = ["--character", shared(character)] if character else []
    stage = exported(street(alone, 25), "--usd", "skel", *flags)
    skins = np.array([skin_at(stage, time) for time in range(50, 150)])
    lowest = skins[:-1, :, 2].argmin(axis=1)
    slips = np.diff(skins, axis=0)[np.arange(99), lowest, 0] * 25
    assert np.median(np.abs(slips)) < 0.25 * 1.2
    assert np.median(skins[..., 2].min(axis=1)) == pytest.approx(0, abs=0.04)
    assert skins[..., 2].max() == pytest.approx(1.75, rel=0.15)


def test_the_flipbook_turns_and_points_carry_facing_clip_and_phase():
    stage = exported(street(fps=25))
    instancer = UsdGeom.PointInstancer(stage.GetPrimAtPath("/Shot/Crowd"))
    paths = instancer.GetPrototypesRel().GetTargets()
    shown = [paths[instancer.GetProtoIndicesAttr().Get(time)[0]].name for time in range(30, 55)]
    assert len(set(shown)) > 15
    assert len({name.partition("_")[0] for name in shown}) == 1

    stage = exported("shot.throng", "--usd", "points")
    primvars = UsdGeom.PrimvarsAPI(stage.GetPrimAtPath("/Shot/Crowd"))
    assert primvars.GetPrimvar("facing").Get(30)[0][0] > 0.7
    assert primvars.GetPrimvar("clip").Get(30)[0] == 1
    assert np.ptp([primvars.GetPrimvar("phase").Get(time)[0] for time in range(30, 60)]) > 0.8


def test_names_stay_text_and_the_camera_and_the_set_move():
    stage = exported(street(STREET))
    assert [*stage.GetDefaultPrim().GetAttribute("throng:crowds").Get()] == [NAME, "first"]
    camera = stage.GetPrimAtPath("/Shot/Cameras/camera_0")
    assert camera.GetMetadata("displayName") == 'a "crane"'
    lens = UsdGeom.Camera(camera).GetCamera(50)
    assert lens.focalLength / lens.horizontalAperture == pytest.approx(50 / 36)
    assert [*lens.frustum.position] == pytest.approx([9, -5, 5], abs=1e-3)
    assert [*lens.frustum.ComputeViewDirection()] == pytest.approx(
        np.array([-5, 8, -4]) / 105**0.5, abs=1e-4
    )
    mover = UsdGeom.Xformable(stage.GetPrimAtPath("/Shot/Set/obstacle_0"))
    assert [*mover.ComputeLocalToWorldTransform(25).ExtractTranslation()] == pytest.approx(
        [6, 3, 0]
    )

    stage = exported(street(DOORWAY), "--frames", "0-60")
    door = UsdGeom.Imageable(stage.GetPrimAtPath("/Shot/Set/door_0"))
    assert [door.ComputeVisibility(time) for time in (40, 60)] == ["inherited", "invisible"]


def test_new_clips_replace_the_old_ones_and_leave_other_files_alone():
    exported(street(), "--clip-frames", 10)
    Path("shot.clips/notes.usda").write_text("mine")
    exported("shot.throng", "--clip-frames", 30)
    names = {path.name for path in Path("shot.clips").iterdir()}
    assert names == {"frames.000000.usda", "frames.000030.usda", "manifest.usda", "notes.usda"}
    assert files_here() == {"room.toml", "scene.toml", "shot.throng", "shot.usda", "shot.clips"}
