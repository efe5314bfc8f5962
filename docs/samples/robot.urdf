<robot name="rover">
  <link name="base"/>
  <link name="lidar"/>
  <link name="arm"/>
  <link name="tool"/>
  <link name="camera"/>
  <joint name="mast" type="fixed">
    <parent link="base"/><child link="lidar"/>
    <origin xyz="0.2 0 0.6"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="base"/><child link="arm"/>
    <origin xyz="0 0 0.3"/><axis xyz="0 1 0"/>
    <limit lower="-1.5708" upper="1.5708" effort="20" velocity="1"/>
  </joint>
  <joint name="reach" type="prismatic">
    <parent link="arm"/><child link="tool"/>
    <origin xyz="0.4 0 0"/><axis xyz="1 0 0"/>
    <limit lower="0" upper="0.3" effort="20" velocity="1"/>
  </joint>
  <joint name="mount" type="fixed">
    <parent link="tool"/><child link="camera"/>
    <origin xyz="0 0.05 0.02" rpy="0 0.2 0"/>
  </joint>
</robot>
