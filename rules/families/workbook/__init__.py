"""What only a workbook's own formulas can show. Each rule's id is in the family of its kind of fault."""
