"""Tables A to E as 楊西孟 printed them, with one count for each of his five classes of rule.

Our copy shifts some counts by a column. They are put back where the printed totals and the
per-rule summaries require; that placing is model-made.
"""

Counts = tuple[int, int, int, int, int]

# By months a period. A rule with two customary periods counts twice, here and in E.
A: dict[int, Counts] = {
    1: (0, 0, 0, 1, 1),
    2: (0, 0, 0, 1, 0),
    3: (0, 0, 0, 1, 0),
    4: (0, 0, 3, 0, 0),
    5: (0, 0, 1, 0, 0),
    6: (6, 3, 6, 3, 0),
    8: (1, 0, 0, 0, 0),
    10: (2, 0, 0, 0, 0),
    12: (21, 4, 2, 1, 0),
}
# By the spread, in bands of 2% of the pot.
B: dict[int, Counts] = {
    0: (0, 0, 0, 5, 1),
    2: (3, 0, 0, 2, 0),
    4: (6, 2, 0, 0, 0),
    6: (8, 0, 0, 0, 0),
    8: (6, 1, 1, 0, 0),
    10: (1, 1, 2, 0, 0),
    12: (1, 1, 2, 0, 0),
    14: (2, 1, 1, 0, 0),
    16: (0, 0, 2, 0, 0),
    22: (1, 0, 1, 0, 0),
    24: (0, 0, 2, 0, 0),
}
# By the organizer's gain, in bands of 10% of the organizer's pots.
C: dict[int, Counts] = {
    -10: (0, 0, 0, 1, 1),
    0: (1, 0, 5, 0, 0),
    10: (4, 4, 2, 3, 0),
    20: (6, 2, 0, 2, 0),
    30: (10, 0, 1, 1, 0),
    40: (4, 0, 1, 0, 0),
    50: (1, 0, 0, 0, 0),
    100: (2, 0, 2, 0, 0),
}
# By who loses: early, middle, late, both ends. The book's three "middle" rows are added together,
# as are its two "both ends" rows, since it gives no rule for telling them apart.
D: dict[int, Counts] = {
    0: (0, 0, 0, 1, 0),
    1: (28, 6, 10, 0, 0),
    2: (0, 0, 1, 0, 0),
    3: (0, 0, 0, 6, 1),
}
# By the fair rate, in bands of 2% a year.
E: dict[int, Counts] = {
    4: (0, 0, 2, 0, 0),
    6: (0, 1, 2, 0, 0),
    8: (1, 1, 1, 1, 0),
    10: (4, 0, 4, 3, 0),
    12: (5, 1, 1, 1, 0),
    14: (5, 4, 1, 0, 0),
    16: (3, 0, 0, 1, 0),
    18: (8, 0, 1, 0, 0),
    20: (1, 0, 0, 0, 0),
    22: (2, 0, 0, 1, 1),
    36: (1, 0, 0, 0, 0),
}
