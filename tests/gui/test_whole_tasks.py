"""From what a biologist has to what they need, with the real engine and the default settings."""

from motifloom.gui.export.figure_dialog import FigureDialog
from motifloom.gui.loading.input_dialog import InputDialog
from support import planted, reverse_complement


def test_from_pasted_genes_to_a_pdf_figure(user, window, tmp_path):
    user.paste("gal1\nGAL2\nGAL3\nGAL7\nGAL80\nGCY1\n")
    user.find_motifs()
    assert window.state.motif.best_match.motif.name == "GAL4"
    user.choose(window.menus.export, "Figure")
    user.wait()
    dialog = user.dialog(FigureDialog)
    user.pick(dialog.file_format, "PDF")
    user.wait()
    user.click(dialog.save_button)
    user.answer_dialog(tmp_path / "figure")
    figure = (tmp_path / "figure.pdf").read_bytes()
    assert figure.startswith(b"%PDF")
    assert b"/FontFile2" in figure  # its text is text, in an embedded font


def test_from_peaks_and_a_genome_to_a_genomic_bed(user, window, tmp_path):
    site = "TTGACAGCTAGC"
    peaks, _ = planted(site, 40, 101)
    chromosome = "".join(f"{'N' * 100}{peaks.text(index)}{'N' * 99}" for index in range(40))
    (tmp_path / "genome.fa").write_text(f">chr1\n{chromosome}\n")
    rows = (f"1\t{start}\t{start + 300}\tp{start}\t0\t.\t1\t1\t1\t150\n" for start in range(0, 12000, 300))
    (tmp_path / "peaks.narrowPeak").write_text("".join(rows))

    user.drop_files(tmp_path / "peaks.narrowPeak", tmp_path / "genome.fa")
    user.click(user.dialog(InputDialog).load_button)
    user.wait()
    user.find_motifs()
    user.choose(window.menus.export, "genomic BED")
    user.answer_dialog(tmp_path / "sites.bed")

    bed = [line.split("\t") for line in (tmp_path / "sites.bed").read_text().splitlines()]
    read = [
        chromosome[int(start) : int(end)]
        if strand == "+"
        else reverse_complement(chromosome[int(start) : int(end)])
        for _, start, end, motif, _, strand in bed
        if motif == "motif_1"
    ]
    assert read in ([site] * 40, [reverse_complement(site)] * 40)
