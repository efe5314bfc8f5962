"""Models, scenes and pose graphs: URDF, SDF, MJCF, glTF, Godot and g2o."""

import json
import struct

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import apart, as_people_save_it, assert_survives_damage, close, listed, quaternions_of, rotcli, wxyz

ANGLES = [0.4, -0.7, 1.9]
R = Rotation.from_euler("xyz", ANGLES)
S = Rotation.from_rotvec([0.9, 0.2, -1.1])
SAME = Rotation.identity()
T = [1.5, -2.0, 3.25]
SCALED = R.as_matrix() @ np.diag([2, 0.5, 30])


def spaced(*numbers):
    return listed(np.concatenate([np.ravel(x) for x in numbers]), " ")


def read(data, options=""):
    return rotcli(f"convert --to quat --format json {options}", stdin=data)


def holds(result, *expected):
    found = quaternions_of(result)
    return len(found) == len(expected) and apart(found, Rotation.concatenate(expected)) < 1e-12


def column(result, key):
    return [record["data"][key] for record in result.records]


def positions(data, options=""):
    result = rotcli(f"convert --to quat --pose --format text {options}", stdin=data)
    return np.atleast_2d(result.numbers)[:, :3]


def robot(inside):
    return f'<robot name="r" xmlns:xacro="x">\n{inside}\n</robot>\n'


def mujoco(inside, before=""):
    return f"<mujoco>{before}\n<worldbody>\n{inside}\n</worldbody>\n</mujoco>\n"


def gltf(*nodes, version="2.0"):
    return json.dumps({"asset": {"version": version}, "nodes": nodes}, indent=1) + "\n"


def glb(text):
    chunk = text.encode() + b" " * (-len(text) % 4)
    body = struct.pack("<I4s", len(chunk), b"JSON") + chunk + struct.pack("<I4s", 8, b"BIN\0") + bytes(8)
    return struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body


def by_columns(basis):
    return np.vstack([np.column_stack([basis, T]), [0, 0, 0, 1]]).T.ravel().tolist()


def godot(properties):
    return f'[gd_scene format=3]\n\n[node name="Main" type="Node3D"]\n{properties}\n'


URDF = '<!-- An arm -- with a hand -->\n<?xml version="1.0"?>\n' + robot(f"""
<joint name="elbow"><origin xyz="{spaced(T)}" rpy="{spaced(ANGLES)}"/><parent link="arm"/></joint>
<link name="hand">
  <visual><origin rpy="{spaced(S.as_euler("xyz"))}"/></visual>
  <visual><origin xyz="0 0 1"/></visual>
</link>""")
SDF = f"""<sdf version="1.9"><model name="car">
<pose degrees="true">{spaced(T)}
  {spaced(np.degrees(ANGLES))}</pose>
<link name="hand"><pose relative_to="axle" rotation_format="quat_xyzw">0 0 0 {spaced(S.as_quat())}</pose></link>
<joint name="hinge"><child>door</child><pose/></joint>
</model></sdf>
"""
MJCF = mujoco(f"""<body name="arm" pos="{spaced(T)}" quat="{spaced(3 * wxyz(R))}">
<geom size="1"/><site name="hand" euler="{spaced(S.as_euler("XYZ", degrees=True))}"/><geom pos="0 0 1"/>
</body>""")
GLTF = gltf(
    {"name": "arm", "matrix": by_columns(SCALED), "children": [1, 2]},
    {"name": "hand", "rotation": S.as_quat().tolist(), "scale": [1, 2, 3]},
    {"translation": [0, 0, 1]},
    {"mesh": 0},
)
GODOT = f"""[gd_scene load_steps=2 format=3]

[sub_resource type="GDScript" id="1"]
script/source = "var a = \\"
[node name=\\"Fake\\"]
transform = Transform3D(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0)
"

[node name="Main" type="Node3D"]
transform = Transform3D({listed([*SCALED.ravel(), *T], ", ")})

[node name="hand" type="Node3D" parent="." groups=[
"tools",
]]
transform = Transform( {listed([*S.as_matrix().ravel(), 0, 0, 0], ", ")} )

[node name="Tip" parent="Arm"]
position = Vector3(0, 0, 1)

[node name="Label" parent="."]
position = Vector2(3, 4)
rotation = 1
"""
G2O = f"""VERTEX_SE3:QUAT 0 {spaced(T, R.as_quat())}
VERTEX_SE3:QUAT 1 0 0 0 {spaced(S.as_quat())}
FIX 0
VERTEX_SE3:QUAT 2 0 0 1 0 0 0 1
EDGE_SE3:QUAT 0 1 {spaced(T, (R.inv() * S).as_quat(), np.ones(21))}
"""
SCENES = {"urdf": URDF, "sdf": SDF, "mjcf": MJCF, "gltf": GLTF, "godot": GODOT}
FILES = {**SCENES, "g2o": G2O}


@pytest.mark.parametrize("name", FILES)
def test_each_format_is_read_however_it_was_saved(name):
    for data in [FILES[name], *as_people_save_it(FILES[name])]:
        result = read(data, "--no-pose")
        assert holds(result, R, S, SAME) and "Warning" not in result.err
    assert close(positions(FILES[name])[:2], [T, [0, 0, 0]])


@pytest.mark.parametrize("name", [*FILES, "glb"])
def test_damage_gives_an_answer_or_one_error(name):
    assert_survives_damage(FILES.get(name) or glb(GLTF), runs=40)


@pytest.mark.parametrize("name", ["urdf", "sdf", "mjcf", "gltf"])
def test_a_document_that_is_cut_short_is_an_error(name):
    assert read(FILES[name][:-20]).fails(2, "line")


@pytest.mark.parametrize(
    "name, paths",
    [
        ("urdf", ["joint elbow", "link hand/visual", "link hand/visual #2"]),
        ("sdf", ["model car", "model car/link hand", "model car/joint hinge"]),
        ("mjcf", ["body arm", "body arm/site hand", "body arm/geom"]),
        ("gltf", ["arm", "arm/hand", "arm/node 2"]),
        ("godot", ["Main", "Main/hand", "Main/Arm/Tip"]),
    ],
)
def test_elements_are_named_and_selected_by_their_paths(name, paths):
    assert column(read(SCENES[name]), "name") == paths
    assert holds(read(SCENES[name], f"--select '{paths[1]}'"), S)
    assert column(read(SCENES[name], "--select hand"), "name") == [path for path in paths if "hand" in path]


def test_the_reference_of_each_element_is_given():
    assert column(read(URDF), "reference") == ["arm", "hand", "hand"]
    assert column(read(SDF), "reference")[1:] == ["axle", "door"]
    assert column(read(MJCF), "reference") == ["worldbody", "body arm", "body arm"]


@pytest.mark.parametrize("mark", ["<robot>", "<sdf>", "<mujoco>", '"asset"', "[gd_scene]", "VERTEX_SE3:QUAT"])
def test_a_table_that_only_holds_a_mark_is_not_claimed(mark):
    assert holds(read(f"label,qx,qy,qz,qw\n{mark},{listed(R.as_quat())}\n"), R)


def test_json_with_an_asset_is_not_gltf():
    assert holds(read(json.dumps({"asset": "crate", "nodes": 3, "quat": dict(zip("xyzw", R.as_quat()))})), R)


@pytest.mark.parametrize(
    "data, words",
    [
        (robot('<link name="a"/>'), "no joint or link"),
        (robot('<joint name="j"><origin rpy="1 2"/></joint>'), "line 2: in joint j, there are 2 numbers"),
        ('<!DOCTYPE robot [<!ENTITY a "b">]>' + robot(""), "entity"),
        ('<sdf><pose rotation_format="quat_wxyz">0 0 0 1 0 0 0</pose></sdf>', "quat_wxyz"),
        ("<sdf><pose>0 0 0 1 0 0 0</pose></sdf>", "7 numbers where 6"),
        (mujoco('<body quat="1 0 0 0" euler="1 2 3"/>'), "both quat and euler"),
        (mujoco('<body xyaxes="1 0 0 2 0 0"/>'), "no length"),
        (mujoco('<body quat="0 0 0 0"/>'), "no length"),
        (mujoco("<body/>", '<compiler angle="grad"/>'), "grad"),
        (gltf({"matrix": by_columns(-SCALED)}), "mirrored"),
        (gltf({"matrix": by_columns(0 * SCALED)}), "scale of 0"),
        (gltf({"matrix": np.reshape(by_columns(SCALED), (4, 4)).T.ravel().tolist()}), "0 0 0 1"),
        (gltf({"mesh": 0}), "none of its nodes"),
        (gltf(version="1.0"), "version"),
        (glb(GLTF)[:-4], "cut short"),
        (godot("transform = Transform3D(-1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0)"), "mirrored"),
        (godot("transform = Transform3D(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0"), "not closed"),
        (godot("rotation = 1.5"), "2D"),
        ("VERTEX_SE3:QUAT 0 1 2 3 0 0 0\n", "line 1"),
    ],
)
def test_bad_input_says_what_is_wrong(data, words):
    assert read(data).fails(2, words)


def test_xacro_s_arithmetic_follows_python():
    text = robot("""<xacro:property name="tilt" value="${-half / 2}"/><xacro:property name="half" value="${pi}"/>
        <xacro:property name="all" value="0.4 -0.7 1.9"/>
        <joint name="a"><origin rpy="${ radians(90) + 0.1 } ${tilt ** 2 / pi} -${math.cos(0.5)}"/></joint>
        <joint name="b"><origin rpy="${all}"/></joint>""")
    assert holds(read(text), Rotation.from_euler("xyz", [np.pi / 2 + 0.1, np.pi / 4, -np.cos(0.5)]), R)


@pytest.mark.parametrize("value", ["${unknown}", "${twice}", "${loop}", "${hidden}", "$(arg a)", "${1/0}", "${f(1)}"])
def test_what_only_xacro_can_resolve_is_a_bad_row(value):
    defined = [("twice", 1), ("twice", 2), ("loop", "${loop + loop}"), ("hidden", 0.4)]
    text = robot(
        "".join(f'<xacro:property name="{name}" value="{x}"/>' for name, x in defined)
        + f'<xacro:macro name="m" params="side hidden:=1"><joint><origin rpy="0 0 {value}"/></joint></xacro:macro>'
        + '<joint><origin rpy="${hidden} -0.7 1.9"/></joint>'
    )
    assert read(text).fails(2, "Run xacro")
    assert holds(read(text, "--skip-bad"), R)


def test_xacro_s_properties_do_not_expand_without_limit():
    chain = "".join(f'<xacro:property name="p{i + 1}" value="${{p{i}}}${{p{i}}}"/>' for i in range(40))
    assert read(robot(f'<xacro:property name="p0" value="1 "/>{chain}<origin rpy="${{p40}}0"/>')).fails(2, "limit")


def test_urdf_s_quaternions_and_gazebo_s_poses():
    sensor = f'<gazebo reference="a"><sensor name="s"><pose>0 0 0 {spaced(ANGLES)}</pose></sensor></gazebo>'
    assert holds(read(robot(f'<joint><origin quat_xyzw="{spaced(S.as_quat())}"/></joint>{sensor}')), S, R)


def about(axis, angle):
    return Rotation.from_euler(axis, angle)


X, Y, Z = R.as_matrix().T
SHORTEST = Rotation.align_vectors([Z], [[0, 0, 1]])[0]


@pytest.mark.parametrize(
    "compiler, attribute, expected",
    [
        ('angle="radian"', f'euler="{spaced(ANGLES)}"', Rotation.from_euler("XYZ", ANGLES)),
        ('angle="radian" eulerseq="XYZ"', f'euler="{spaced(ANGLES)}"', R),
        ('angle="radian" eulerseq="zXy"', 'euler="1 2 3"', about("x", 2) * about("z", 1) * about("y", 3)),
        ("", 'axisangle="0 3 4 50"', Rotation.from_rotvec([0, 30, 40], degrees=True)),
        ('angle="radian"', 'axisangle="0 3 4 2"', Rotation.from_rotvec([0, 1.2, 1.6])),
        ("", f'xyaxes="{spaced(2 * X, Y + X)}"', R),
        ("", f'zaxis="{spaced(5 * Z)}"', SHORTEST),
        ("", 'zaxis="0 0 -1"', about("x", np.pi)),
        ("", f'fromto="{spaced(T + Z, T)}"', SHORTEST),
    ],
)
def test_every_way_that_mjcf_gives_an_orientation(compiler, attribute, expected):
    assert holds(read(mujoco(f"<geom {attribute}/>", f"<compiler {compiler}/>")), expected)


def test_a_geom_from_one_point_to_another_is_at_their_middle():
    assert close(positions(mujoco('<geom fromto="1 2 3 3 2 7"/>')), [[2, 2, 5]])


def test_mjcf_s_default_classes_are_inherited():
    defaults = f"""<default><default class="a"><geom quat="{spaced(wxyz(R))}"/>
        <default class="b"><geom pos="1 2 3"/></default></default><site quat="{spaced(wxyz(S))}"/></default>"""
    text = mujoco(
        '<geom/><geom class="a"/><body childclass="b"><body><geom/><geom euler="0 0 0"/><site/></body></body>', defaults
    )
    assert holds(read(text), R, R, SAME, S)
    assert close(positions(text)[:, 2], [0, 3, 3, 0])


@pytest.mark.parametrize(
    "before, attribute, warns",
    [
        ('<include file="a.xml"/>', 'euler="1 2 3"', True),
        ('<include file="a.xml"/><compiler angle="radian"/>', 'euler="1 2 3"', False),
        ('<include file="a.xml"/>', 'quat="1 2 3 4"', False),
        ('<include file="a.xml"/>', 'pos="0 0 0" class="elsewhere"', True),
    ],
)
def test_what_an_included_file_could_change_is_a_warning(before, attribute, warns):
    result = read(mujoco(f"<geom {attribute}/>", before))
    assert result.code == 0 and ("assumed" in result.err) == warns


def test_a_glb_is_read_as_its_json():
    assert holds(read(glb(GLTF)), R, S, SAME)


def test_gltf_nodes_in_a_circle_do_not_hang():
    assert holds(read(gltf({"children": [0], "rotation": R.as_quat().tolist()})), R)


def test_godot_s_other_properties():
    y, x, z = R.as_euler("YXZ")
    assert holds(read(godot(f"rotation = Vector3({x}, {y}, {z})")), R)
    assert holds(read(godot(f"rotation_order = 5\nrotation_degrees = Vector3({listed(np.degrees(ANGLES))})")), R)
    bone = godot(f"bones/0/position = Vector3({listed(T)})\nbones/0/rotation = Quaternion({listed(R.as_quat())})")
    assert holds(read(bone), R) and close(positions(bone), [T])
    assert holds(read(f'[gd_resource type="X"]\n[resource]\naim = Basis({listed(SCALED)})\n'), R)


def test_g2o_s_edges_are_another_series():
    result = read(G2O, "--select EDGE")
    assert holds(result, R.inv() * S) and [str(result.record["data"][key]) for key in ("from", "to")] == ["0", "1"]
    assert close(positions(G2O, "--select EDGE"), [T])
