"""The features of MJCF, SDFormat, xacro, glTF and Godot that move an element from where its own numbers put it."""

import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import apart, close, from_wxyz, listed, quaternions_of, rotcli


def spaced(numbers):
    return listed(numbers, " ")


def read(text, options="--pose"):
    return rotcli(f"convert --to quat --format json {options}", stdin=text)


def poses(text):
    """Return each row's 4×4 and its reference, by its name."""
    result = read(text)
    assert "Warning" not in result.err
    return {
        record["data"]["name"]: (pose(rotation, record["translation"]["vector"]), record["data"]["reference"])
        for record, rotation in zip(result.records, quaternions_of(result))
    }


def pose(rotation, position):
    return np.block([[rotation.as_matrix(), np.reshape(position, (3, 1))], [np.array([[0, 0, 0, 1]])]])


def in_world(rows, name):
    own, reference = rows[name]
    return in_world(rows, reference) @ own if reference in rows else own


def mujoco(inside, before=""):
    return f"<mujoco>{before}<worldbody>{inside}</worldbody></mujoco>"


def inertial(values):
    return f'<inertial pos="0 0 .1" mass="1" fullinertia="{spaced(values)}"/>'


@pytest.mark.parametrize(
    "inside, name, wxyz",
    [
        (
            f'<body name="b">{inertial([2, 2.5, 3, 0.5, 0.2, 0.1])}</body>',
            "body b/inertial",
            [0.34609, 0.738547, 0.000644, 0.578593],
        ),
        (
            '<body name="t"/><camera pos="1 2 3" mode="targetbody" target="t"/>',
            "worldbody/camera",
            [0.218071, 0.07233, 0.306393, 0.923762],
        ),
        (
            '<replicate count="3" euler="0 0 30"><site name="s" euler="10 0 0"/></replicate>',
            "worldbody/site s2",
            [0.86273, 0.075479, 0.043578, 0.498097],
        ),
        ('<site zaxis="1e-8 0 -1"/>', "worldbody/site", [0, 1, 0, 0]),
    ],
)
def test_values_that_mujoco_gave(inside, name, wxyz):
    assert close(poses(mujoco(inside))[name][0][:3, :3], from_wxyz(wxyz).as_matrix(), 1e-5)


def test_principal_axes_have_mujoco_s_order_and_signs():
    library = pytest.importorskip("mujoco")
    generator = np.random.default_rng(0)
    tensors = [[*generator.uniform(2, 2.6, 3), *generator.uniform(-0.1, 0.1, 3)] for _ in range(100)]
    for diagonal in ([2, 2, 2], [2, 2.5, 3], [3, 2, 2], [2, 3, 2]):
        tensors += [[*diagonal, *sign * products] for products in [np.zeros(3), *np.eye(3)] for sign in (0.2, -0.2)]
    text = mujoco("".join(f"<body>{inertial(tensor)}</body>" for tensor in tensors))
    expected = from_wxyz(library.MjModel.from_xml_string(text).body_iquat[1:])
    assert apart(quaternions_of(read(text)), expected) < 1e-4


@pytest.mark.parametrize("compiler", ["", '<compiler angle="radian" eulerseq="ZxY"/>'])
def test_a_whole_model_agrees_with_mujoco(compiler):
    library = pytest.importorskip("mujoco")
    generator = np.random.default_rng(1)

    def somewhere(key="pos"):
        return f'{key}="{spaced(generator.normal(size=3))}" euler="{spaced(20 * generator.normal(size=3))}"'

    text = mujoco(
        f"""<body name="goal" {somewhere()}/><body {somewhere()}/><body><site name="plain" {somewhere()}/></body>
        <body {somewhere()}><frame {somewhere()}><camera name="eye" class="aims" target="goal" {somewhere()}/>
          <replicate count="10" sep="-" {somewhere("offset")}><replicate count="2" {somewhere("offset")}>
            <site name="bare"/><body name="leg" {somewhere()}><site name="foot" {somewhere()}/></body>
            <camera name="own" mode="targetbody" target="leg" {somewhere()}/>
          </replicate></replicate>
        </frame></body><camera name="above" pos="0 0 1" mode="targetbody" target="world"/>""",
        compiler + '<default><default class="aims"><camera mode="targetbody"/></default></default>',
    )
    rows, model = poses(text), library.MjModel.from_xml_string(text)
    library.mj_forward(model, state := library.MjData(model))
    by_name = {name.rpartition("/")[2]: name for name in rows}
    things = [("site", state.site(i)) for i in range(model.nsite)] + [
        ("camera", state.cam(i)) for i in range(model.ncam)
    ]
    assert len(things) == 63
    for kind, thing in things:
        assert close(
            in_world(rows, by_name[f"{kind} {thing.name}"])[:3], np.c_[thing.xmat.reshape(3, 3), thing.xpos], 1e-9
        )


def test_a_reference_is_the_name_of_exactly_one_row():
    rows = poses(mujoco('<body pos="1 0 0"/><body pos="2 0 0"><body><site name="s" pos="4 0 0"/></body></body>'))
    assert rows["worldbody/body/body/site s"][1] == "worldbody/body #2"


def test_replicate_is_limited():
    text = mujoco('<replicate count="1000"><replicate count="100000"><site/></replicate></replicate>')
    assert read(text).fails(2, "limit") and read(mujoco('<replicate count="x"/>')).fails(2, "count")


def sdf(inside):
    return f'<sdf version="1.9"><world name="w">{inside}</world></sdf>'


def rpy(*numbers):
    return pose(Rotation.from_euler("xyz", numbers[3:]), numbers[:3])


A, B, C = (1, 2, 3, 0.1, 0.2, 0.3), (0, -1, 2, 1.0, -0.5, 2.0), (4, 0, 0, 0, 0.7, 0)
PLACED = f"""<model name="m" placement_frame="{{}}"><pose>{spaced(C)}</pose>
<link name="a"><pose>{spaced(A)}</pose></link>
<frame name="f" attached_to="a"><pose>{spaced(B)}</pose></frame>
<link name="b"><pose relative_to="f" degrees="true">0 0 0 0 0 90</pose></link>
<joint name="j" type="fixed"><parent>a</parent><child>b</child></joint>
<model name="n"><pose>{spaced(B)}</pose><link name="a"><pose>{spaced(A)}</pose></link></model>
</model>"""


@pytest.mark.parametrize(
    "frame, in_model",
    [
        ("a", rpy(*A)),
        ("f", rpy(*A) @ rpy(*B)),
        ("j", rpy(*A) @ rpy(*B) @ rpy(0, 0, 0, 0, 0, np.pi / 2)),
        ("n::a", rpy(*B) @ rpy(*A)),
        ("__model__", np.eye(4)),
    ],
)
def test_a_model_s_pose_may_be_that_of_its_placement_frame(frame, in_model):
    assert close(poses(sdf(PLACED.format(frame)))["world w/model m"][0] @ in_model, rpy(*C), 1e-12)


def test_a_placement_frame_with_no_pose_or_in_a_circle():
    text = sdf(PLACED.format("a").replace(f"<pose>{spaced(C)}</pose>", ""))
    assert close(poses(text)["world w/model m"][0], np.linalg.inv(rpy(*A)), 1e-12)
    assert read(sdf(PLACED.format("f").replace('attached_to="a"', 'attached_to="b"'))).fails(2, "circle")


@pytest.mark.parametrize(
    "text, word",
    [
        (mujoco('<body name="t"/><camera pos="1 2 3" mode="targetbodycom" target="t"/>'), "targetbodycom"),
        (mujoco('<camera pos="1 2 3" mode="targetbody" target="elsewhere"/>'), "elsewhere"),
        (mujoco('<body pos="0 0 1"><freejoint/></body>', '<compiler alignfree="true"/>'), "alignfree"),
        (mujoco('<body pos="0 0 1"><freejoint align="true"/></body>'), "align"),
        (mujoco('<body><inertial pos="0 0 1"/></body>', '<compiler inertiafromgeom="true"/>'), "inertiafromgeom"),
        (sdf(PLACED.format("included::a")), "placement_frame"),
        (sdf("<include><uri>a</uri><placement_frame>f</placement_frame><pose/></include>"), "placement_frame"),
        (sdf('<link name="a"><inertial auto="true"><pose/></inertial></link>'), "auto"),
        (sdf('<state><model name="m"><pose/></model></state>'), "state"),
        (
            json.dumps({"asset": {"version": "2.0"}, "nodes": [{"translation": [0, 0, 1], "scale": [-1, -1, 1]}]}),
            "scale",
        ),
        ('[gd_scene]\n[node name="a"]\nposition = Vector3(0, 0, 1)\ntop_level = true\n', "top_level"),
    ],
)
def test_what_is_not_honoured_is_named_in_a_warning(text, word):
    result = read(text)
    assert result.code == 0 and word in result.err.partition("Warning:")[2]


XACRO = """<robot xmlns:xacro="x"><joint name="a"><origin xyz="1 2 3"/></joint><xacro:macro name="m" params="side">
<joint name="b"><origin xyz="0 ${side} 0" rpy="${pi / 2} 0 0"/></joint>
<gazebo><sensor><pose>$(arg x) ${side * 2} 0 0 0 ${pi / 2}</pose></sensor></gazebo>
</xacro:macro></robot>"""


def test_a_known_rotation_beside_a_translation_that_needs_xacro():
    expected = Rotation.from_rotvec([[0, 0, 0], [90, 0, 0], [0, 0, 90]], degrees=True)
    assert apart(quaternions_of(read(XACRO, "--no-pose")), expected) < 1e-15
    table = rotcli("convert --to quat --no-pose --csv", stdin=XACRO)
    assert table.code == 0 and "joint b,,,,," in table.out and "left empty" in table.err
    assert read(XACRO).fails(2, "joint b", "Run xacro")
    assert read(XACRO, "--pose --skip-bad").record["data"]["name"] == "joint a"
