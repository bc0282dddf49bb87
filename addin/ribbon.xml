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
        <group id="ChemoReports" label="Reports">
          <button id="ChemoPca" label="PCA" size="large" imageMso="ChartTypeXYScatterInsertGallery" onAction="ChemoRibbonClick"
                  supertip="Map the selected samples: scores, loadings and outliers. Opens a new workbook of live formulas."/>
          <button id="ChemoPls" label="PLS" size="large" imageMso="ChartInsert" onAction="ChemoRibbonClick"
                  supertip="Calibrate one or more columns of the selected table on the others. Opens a new workbook of live formulas."/>
          <button id="ChemoOpls" label="O-PLS" size="large" imageMso="ChartTypeOtherInsertGallery" onAction="ChemoRibbonClick"
                  supertip="A calibration with the unrelated variation set apart. Opens a new workbook of live formulas."/>
          <button id="ChemoSimca" label="SIMCA" size="large" imageMso="ChartTypePieInsertGallery" onAction="ChemoRibbonClick"
                  supertip="Model each class of the selected samples, and classify new ones. Opens a new workbook of live formulas."/>
          <button id="ChemoControl" label="Control Chart" size="large" imageMso="ChartTypeLineInsertGallery" onAction="ChemoRibbonClick"
                  supertip="Control charts of the selected readings, with run rules. Opens a new workbook of live formulas."/>
          <button id="ChemoCapability" label="Capability" size="large" imageMso="ChartTypeColumnInsertGallery" onAction="ChemoRibbonClick"
                  supertip="Cp, Cpk and a histogram of the selected readings. Opens a new workbook of live formulas."/>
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
