<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="ChemoTab" label="Chemometrics">
        <group id="ChemoStart" label="Start">
          <button id="ChemoInstall" label="Install" size="large" imageMso="AddInManager" onAction="ChemoRibbonClick"
                  supertip="Copy the add-in into Excel's start-up folder, record which Python it uses, and recalculate."/>
          <button id="ChemoOpenDemo" label="Open Demo" size="large" imageMso="FileOpen" onAction="ChemoRibbonClick"
                  supertip="Put the demo workbooks in Documents\Chemometrics and open Projection.xlsx."/>
        </group>
        <group id="ChemoTrouble" label="Troubleshooting">
          <button id="ChemoExplainError" label="Explain Error" size="large" imageMso="ErrorChecking" onAction="ChemoRibbonClick"
                  supertip="Say why the selected cell shows an error."/>
          <button id="ChemoFixLinks" label="Fix Links" size="large" imageMso="EditLinks" onAction="ChemoRibbonClick"
                  supertip="Mend formulas that were saved on another computer or for the old Chemometrics.xla, or that show #NAME?."/>
          <button id="ChemoHelp" label="Help" size="large" imageMso="Help" onAction="ChemoRibbonClick"
                  supertip="Open the description of every function in your browser."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
