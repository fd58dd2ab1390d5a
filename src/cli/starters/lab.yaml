# A lab's letterhead. Name this file in each device file: `lab: lab.yaml`.
format: 1
name: Example Test Laboratory
address: 2 Example Park, Exampletown
contact: reports@example.com
# accreditation: ISO/IEC 17025, with the body and the certificate's number
# logo: logo.png               # PNG or JPEG, beside this file
accent: "#1f3a5f"              # the colour of headings and rules
# footer: Text for the foot of each page.
paper: a4                      # or letter
layout: exhibit                # or full: cover, contents and signatures
# word_template: letterhead.docx # to start one: rfexpo init letterhead.docx --kind lab

signatories:                   # add `signature: FILE.png`, or sign the blank line
  prepared: {name: Example Engineer, title: Test engineer}
  reviewed: {name: Example Reviewer, title: Senior engineer}
  approved: {name: Example Manager, title: Technical manager}

# confirmed: [ised-6-table-11] # rule values that you have checked against their source text
