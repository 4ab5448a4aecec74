"""What the text and Office readers share: running text and math structures in; blocks and linear notation out."""
