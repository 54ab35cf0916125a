<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="first.mps"
   objectiveValue="26"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"/>
 <variables>
  <variable name="assign_A_1" index="0" value="1"/>
  <variable name="assign_A_1" index="1" value="3"/>
  <variable name="assign_A_1" index="2" value="3"/>
 </variables>
</CPLEXSolution>
