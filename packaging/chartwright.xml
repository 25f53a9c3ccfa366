<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-chartwright-workspace">
    <comment>Chartwright workspace</comment>
    <icon name="chartwright"/>
    <glob pattern="*.chartwright"/>
    <magic><match type="string" offset="0" value="Chartwright workspace "/></magic>
  </mime-type>
  <mime-type type="text/x-chartwright-lesson">
    <comment>Chartwright lesson</comment>
    <sub-class-of type="text/plain"/>
    <icon name="chartwright"/>
    <glob pattern="*.lesson"/>
  </mime-type>
  <!-- Not *.cfg or *.tag, which most programs use for other things. -->
  <mime-type type="text/x-chartwright-grammar">
    <comment>Grammar</comment>
    <sub-class-of type="text/plain"/>
    <icon name="chartwright"/>
    <glob pattern="*.pcfg"/>
    <glob pattern="*.fcfg"/>
    <glob pattern="*.scfg"/>
    <glob pattern="*.pmcfg"/>
    <glob pattern="*.irtg"/>
    <glob pattern="*.dcg"/>
    <glob pattern="*.lfg"/>
    <glob pattern="*.tfs"/>
    <glob pattern="*.bnf"/>
    <glob pattern="*.ebnf"/>
  </mime-type>
</mime-info>
