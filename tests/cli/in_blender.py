"""Runs in Blender's Python: imports FILE, renders FRAMES, and notes how the crowd stands."""

import json
import sys
from pathlib import Path

import bpy

file, *frames = sys.argv[1:]
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene
scene.render.fps = 25
load = bpy.ops.import_scene.gltf if file.endswith(".glb") else bpy.ops.wm.usd_import
load(filepath=str(Path(file).resolve()))
scene.camera = next(o for o in scene.objects if o.type == "CAMERA" and "overview" not in o.name)
scene.world = bpy.data.worlds.new("sky")
scene.world.color = (0.35, 0.42, 0.55)
scene.render.engine = "CYCLES"
scene.cycles.samples = 3
scene.cycles.use_denoising = False
scene.render.resolution_x, scene.render.resolution_y = 640, 360

report = []
for frame in frames:
    scene.frame_set(int(frame))
    people = []
    for instance in bpy.context.evaluated_depsgraph_get().object_instances:
        thing, matrix = instance.object, instance.matrix_world
        is_person = instance.is_instance or "skin" in thing.name
        if thing.type == "MESH" and is_person and matrix.median_scale > 0.01:
            points = [matrix @ vertex.co for vertex in thing.data.vertices]
            xs = [point.x for point in points]
            people.append({"x": sum(xs) / len(xs), "length": max(xs) - min(xs)})
    report.append(people)
    scene.render.filepath = str(Path(f"{file}-{frame}.png").resolve())
    bpy.ops.render.render(write_still=True)
Path("report.json").write_text(json.dumps(report))
