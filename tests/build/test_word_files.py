from support import contents, edit, quick_build


def test_word_files_are_the_same_in_every_build_and_stay_up_to_date(project, monkeypatch):
    monkeypatch.setattr("reportgen.render.charts.svg.PICTURE_SCALE", 0.5)  # sharp pictures are slow to draw
    quick_build("--word")
    report = project / "site/en/north/report.docx"
    first = contents(project / "site")
    assert b"north/report.docx" in first["en/north/index.html"]
    quick_build("--word", "--force")
    assert contents(project / "site") == first
    edit(project / "provinces/north/accounts.csv", ",30", ",40")
    quick_build()
    assert report.read_bytes() != first["en/north/report.docx"]
