from guardband.judging.pairs import paired


def test_items_of_one_key_pair_up_in_their_order():
    assert sorted(paired(["a1", "b1", "a2"], ["b3", "a3", "a4"], lambda item: item[0])) == [
        ("a1", "a3"),
        ("a2", "a4"),
        ("b1", "b3"),
    ]


def test_an_item_without_a_partner_is_kept():
    assert list(paired(["a1", "a2"], ["a3", "c3"], lambda item: item[0])) == [("a1", "a3"), ("a2", None), (None, "c3")]
