schema_version: 7.0
type: filter
identifier: frei0r.smashpost
title: Smash stage LUT
version: 0.1
creator: The smashpost project
license: MIT
language: en
tags:
  - Video
description: Shows a Super Smash Bros. Ultimate stage LUT as the console would
parameters:
  - identifier: 0
    title: LUT
    description: A .nutexb goes to the stage slot and any other file to the display slot
    type: string
    widget: fileopen
    mutable: yes
  - identifier: 1
    title: Options
    description: More options as on the command line, such as -contrast 1.1. MLT takes an equals sign for a keyframe
    type: string
    widget: text
    mutable: yes
  - identifier: 2
    title: Strength
    type: float
    minimum: 0
    maximum: 1
    default: 1
    widget: slider
    animation: yes
    mutable: yes
  - identifier: 3
    title: Baked LUT
    description: The stage LUT that the capture was made with, if not the default one
    type: string
    widget: fileopen
    mutable: yes
  - identifier: 4
    title: HUD
    description: >
      What to leave untouched. Left empty, it is game for a stage LUT, which finds Smash's HUD and menus. It may also be
      off, a mask image or X,Y,W,H, and several may be joined by +
    type: string
    widget: fileopen
    mutable: yes
  - identifier: 5
    title: Source
    type: string
    default: auto
    widget: combo
    values:
      - auto
      - gameplay
      - linear
      - render
    mutable: yes
  - identifier: 6
    title: Bloom
    type: string
    default: auto
    widget: combo
    values:
      - auto
      - off
      - game
      - pyramid
      - glow
    mutable: yes
  - identifier: 7
    title: Anti-aliasing
    description: TAA is off while frames are rendered in parallel
    type: string
    default: off
    widget: combo
    values:
      - off
      - fxaa
      - smaa
      - taa
    mutable: yes
  - identifier: 8
    title: Sharpen
    type: float
    minimum: 0
    maximum: 1
    default: 0
    widget: slider
    animation: yes
    mutable: yes
  - identifier: 9
    title: Vignette
    type: float
    minimum: 0
    maximum: 1
    default: 0
    widget: slider
    animation: yes
    mutable: yes
  - identifier: 10
    title: Grain
    type: float
    minimum: 0
    maximum: 1
    default: 0
    widget: slider
    animation: yes
    mutable: yes
  - identifier: av.file
    title: LUT, for a saved project
    description: In place of 0. MLT finds a file of this name beside a project
    type: string
    widget: fileopen
    mutable: yes
  - identifier: av.filename
    title: Baked LUT, for a saved project
    description: In place of 3
    type: string
    widget: fileopen
    mutable: yes
  - identifier: filename
    title: HUD mask, for a saved project
    description: In place of 4
    type: string
    widget: fileopen
    mutable: yes
