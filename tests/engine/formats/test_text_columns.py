import numpy as np
from hypothesis import given, strategies

from motifloom.engine.formats.text_columns import Column, join_columns

texts = strategies.text(strategies.characters(codec="utf-8", exclude_characters="\n"), max_size=5)


@given(
    strategies.lists(strategies.tuples(texts, strategies.integers(-9, 9), strategies.sampled_from([1, -1]))),
    texts,
)
def test_joined_columns_equal_joined_rows(rows, label):
    names, numbers, strands = ([row[column] for row in rows] for column in range(3))
    columns = [
        Column.of_texts(names),
        Column.of_values(np.array(numbers) / 4, "{:.2f}".format),
        Column.of_strands(np.array(strands)),
        Column.repeating(label, len(rows)),
    ]
    assert join_columns(columns) == "".join(
        f"{name}\t{number / 4:.2f}\t{'+' if strand > 0 else '-'}\t{label}\n" for name, number, strand in rows
    )
