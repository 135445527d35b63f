<?xml version="1.0" encoding="ISO-8859-1"?>
<modeling>
 <parameters>
  <i type="string" name="SYSTEM">Zr & H, T<300</i>
  <i name="EDIFF"> 0.00010000</i>
  <i type="int" name="NELM"> 2</i>
  <i name="PSTRESS"> 0.0</i>
  <i type="int" name="NELM"> 1</i>
 </parameters>
 <array name="atoms" >
  <rc><c>r </c><c> 1</c></rc>
  <rc><c>H </c><c> 2</c></rc>
 </array>
 <calculation>
  <scstep><energy><i name="e_fr_energy"> -7.24999000 </i><i name="e_0_energy"> -1.00000000 </i></energy></scstep>
  <scstep><energy><i name="e_fr_energy"> -7.25000000 </i><i name="e_0_energy"> -7.12500000 </i></energy></scstep>
  <structure>
   <varray name="basis" ><v> 4.0 0.0 0.0 </v><v> 0.0 5.0 0.0 </v><v> 0.0 0.0 10.0 </v></varray>
   <varray name="positions" >
    <v> 0.0 0.0 0.0 </v>
    <v> 0.0 0.0 0.2 </v>
   </varray>
  </structure>
  <varray name="forces" ><v> 0.0 0.0 0.5 </v><v> 0.0 0.0 -0.5 </v></varray>
  <energy>
   <i name="e_fr_energy"> -8.25000000 </i>
   <i name="e_wo_entrp"> -8.12500000 </i>
   <i name="e_0_energy"> -0.25000000 </i>
  </energy>
  <dos><r> 1.0 </r></dos>
 </calculation>
 <calculation>
  <scstep><energy><i name="e_fr_energy"> -7.74999000 </i><i name="e_0_energy"> -1.00000000 </i></energy></scstep>
  <scstep><energy><i name="e_fr_energy"> -7.75000000 </i><i name="e_0_energy"> -7.62500000 </i></energy></scstep>
  <structure>
   <varray name="basis" ><v> 4.0 0.0 0.0 </v><v> 0.0 5.0 0.0 </v><v> 0.0 0.0 10.0 </v></varray>
   <varray name="positions" >
    <v> 0.0 0.0 0.0 </v>
    <v> 0.0 0.0 0.19 </v>
   </varray>
  </structure>
  <varray name="forces" ><v> 0.0 0.0 0.001 </v><v> 0.0 0.0 -0.001 </v></varray>
  <energy>
   <i name="e_fr_energy"> -8.75000000 </i>
   <i name="e_wo_entrp"> -8.62500000 </i>
   <i name="e_0_energy"> -0.25000000 </i>
  </energy>
  <dos><r> 1.0 </r></dos>
 </calculation>
</modeling>
