from support import planted_pairs


def test_a_pair_that_stands_out_is_pointed_to(user, window):
    user.paste("".join(f">s{index}\n{planted_pairs(60, 0.3, 11, True).text(index)}\n" for index in range(60)))
    user.paste(
        "MEME version 4\n"
        + "".join(
            f"MOTIF {name}\nletter-probability matrix:\n"
            + "".join(" ".join(str(int(base == each)) for each in "ACGT") + "\n" for base in bases)
            for name, bases in (("other", "CCCTAGGGAT"), ("left", "TTGACAGC"), ("right", "GGATACCT"))
        )
    )
    view = window.results.pairs
    assert view.pointer.text() == "left and right keep a spacing"
    user.click(view.pointer)
    user.wait()
    assert view.finding.text().startswith(
        "right lies 11 bases from left (upstream, same strand) in 18 sequences"
    )
    assert window.results.subject().second == 2
    user.pick(view.partner, "other")
    user.wait()
    assert not view.histogram.shown[1].stands_out


def test_unrelated_motifs_are_not_pointed_to(user, window):
    user.show_result()
    assert not window.results.pairs.pointer.isVisible()
