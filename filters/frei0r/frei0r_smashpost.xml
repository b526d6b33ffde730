<?xml version="1.0"?>
<!DOCTYPE kpartgui>
<!-- Kdenlive's controls. Each name is a position or a name in parameters.h. -->
<effect tag="frei0r.smashpost" id="frei0r.smashpost">
  <name>Smash stage LUT</name>
  <description>Shows a Super Smash Bros. Ultimate stage LUT as the console would</description>
  <author>The smashpost project</author>
  <parameter type="url" name="av.file" default="" filter="LUTs (*.nutexb *.cube *.png *.dds *.3dl *.csp *.spi1d *.spi3d *.clf)">
    <name>LUT</name>
  </parameter>
  <parameter type="animated" name="2" default="1" min="0" max="100" factor="100" suffix="%">
    <name>Strength</name>
  </parameter>
  <parameter type="url" name="av.filename" default="" filter="LUTs (*.nutexb *.cube *.png *.dds)">
    <name>Baked LUT</name>
    <comment>The stage LUT that the capture was made with, if not the default one</comment>
  </parameter>
  <parameter type="url" name="filename" default="" filter="Images (*.png *.bmp *.jpg *.tga)">
    <name>HUD mask</name>
    <comment>White pixels are left untouched. With no mask, Smash's own HUD is found in each frame</comment>
  </parameter>
  <parameter type="list" name="5" default="auto" paramlist="auto;gameplay;linear;render">
    <paramlistdisplay>Automatic,Gameplay,Linear light,Render</paramlistdisplay>
    <name>Source</name>
  </parameter>
  <parameter type="list" name="6" default="auto" paramlist="auto;off;game;pyramid;glow">
    <paramlistdisplay>Automatic,Off,Game,Pyramid,Glow</paramlistdisplay>
    <name>Bloom</name>
  </parameter>
  <parameter type="list" name="7" default="off" paramlist="off;fxaa;smaa;taa">
    <paramlistdisplay>Off,FXAA,SMAA,TAA</paramlistdisplay>
    <name>Anti-aliasing</name>
  </parameter>
  <parameter type="animated" name="8" default="0" min="0" max="100" factor="100" suffix="%">
    <name>Sharpen</name>
  </parameter>
  <parameter type="animated" name="9" default="0" min="0" max="100" factor="100" suffix="%">
    <name>Vignette</name>
  </parameter>
  <parameter type="animated" name="10" default="0" min="0" max="100" factor="100" suffix="%">
    <name>Grain</name>
  </parameter>
</effect>
