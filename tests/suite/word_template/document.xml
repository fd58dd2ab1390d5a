<w:p><w:pPr><w:pStyle w:val="Callout"/></w:pPr><w:bookmarkStart w:id="100001" w:name="cover"/><w:r><w:t>Controlled form F-17</w:t></w:r><w:bookmarkEnd w:id="100001"/></w:p>
<w:p><w:r><w:t xml:space="preserve">Number {</w:t></w:r><w:r><w:rPr><w:b/></w:rPr><w:t xml:space="preserve">{ rep</w:t></w:r><w:proofErr w:type="spellStart"/><w:r><w:t>ort.number }</w:t></w:r><w:r><w:t>} of {{report.date | date}}.</w:t></w:r></w:p>
<w:tbl><w:tblPr><w:tblW w:w="6000" w:type="dxa"/></w:tblPr><w:tblGrid><w:gridCol w:w="6000"/></w:tblGrid><w:tr><w:tc><w:p><w:r><w:t>Made for {{ applicant.name or “nobody” }}</w:t></w:r></w:p></w:tc></w:tr></w:tbl>
<w:p><w:r><w:pict><v:rect style="width:220pt;height:40pt"><v:textbox><w:txbxContent><w:p><w:r><w:t xml:space="preserve">Boxed {{ </w:t></w:r><w:r><w:t>device.name }}</w:t></w:r></w:p></w:txbxContent></v:textbox></v:rect></w:pict></w:r></w:p>
<w:p><w:pPr><w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr></w:pPr><w:r><w:t>A term of business</w:t></w:r></w:p>
<w:p><w:pPr><w:sectPr><w:pgSz w:w="16838" w:h="11906" w:orient="landscape"/><w:pgMar w:top="1440" w:right="720" w:bottom="1440" w:left="720"/></w:sectPr></w:pPr></w:p>
<w:p><w:r><w:t xml:space="preserve">{{ bo</w:t></w:r><w:r><w:t>dy }}</w:t></w:r></w:p>
<w:p><w:r><w:t>End of form F-17</w:t></w:r></w:p>
<w:sectPr><w:headerReference w:type="default" r:id="rId4"/><w:footerReference w:type="default" r:id="rId5"/><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1800" w:right="1100" w:bottom="1440" w:left="1406" w:header="600" w:footer="600"/></w:sectPr>
