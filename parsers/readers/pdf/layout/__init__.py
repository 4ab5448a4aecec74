"""A page's marks in; its rows out, in reading order and parted into cells."""
