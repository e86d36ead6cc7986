"""An answer about a header or a word serves the whole bureau, and an unused column that matters is warned of."""

import pytest

from sources.models import SharedAnswer, Stockpile
from tests.support.importing import imported, send, upload
from tests.support.untidy_files import checked, read

pytestmark = [pytest.mark.usefixtures("regions"), pytest.mark.slow]

PILES = "编号,区县,年份,物料,过磅数\nP1,450102,2024,黑料,7"
WIDER = "备注,过磅数,编号,区县,年份,物料\n新,9,P2,450102,2024,黑料"
ANSWERS = ["--column", "过磅数=handled_t", "--answer", "word:material:黑料=coal", "--answer", "unit:过磅数=万吨"]
SITES = (
    "名称,区县,开工面积(m²),开工日期,合同造价(万元),序号,联系电话,{}\n甲,450102,10000,2024-01-01,900,1,13800000000,{}"
)


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "in.csv").write_text(text, encoding="utf-8")
        return tmp_path / "in.csv"

    return write


def test_answers_serve_another_user_whose_file_has_other_columns(command, web, file):
    command("import_data", "stockpile", file(PILES), *ANSWERS)
    job = imported(web("investigator"), "stockpile", file(WIDER))
    assert Stockpile.objects.values_list("material", "handled_t").get(code="P2") == ("coal", 90_000)
    assert "remembered from the bureau's earlier imports" in " ".join(job.report["notes"])


def test_nothing_is_remembered_from_a_dry_run_nor_about_a_district(command, file):
    command("import_data", "stockpile", file(PILES), *ANSWERS, "--dry-run")
    command(
        "import_data",
        "road",
        file("名称,区县\n甲路,高新区"),
        "--year",
        "2024",
        "--answer",
        "word:district:高新区=450102",
    )
    assert not SharedAnswer.objects.exists()


def test_a_unit_is_not_remembered_for_another_ledger(command, file):
    command("import_data", "stockpile", file(PILES), *ANSWERS)
    run = checked("stockpile", "企业名称,地址,过磅数\n某厂,某路,9", district="450102", period="2024")
    assert [fault.question for fault in run.faults] == ["unit:过磅数"]


def test_answering_otherwise_replaces_the_answer_even_in_a_mapping(web, file):
    first, plain = web("manager"), "编号,区县,年份,物料\n{},450102,2024,黑料"
    imported(first, "stockpile", file(plain.format("P1")), {"word:material:黑料": "coal"})
    imported(web("investigator"), "stockpile", file(plain.format("P2")), {"word:material:黑料": "lignite"})
    imported(first, "stockpile", file(plain.format("P3")))
    assert list(Stockpile.objects.order_by("code").values_list("material", flat=True)) == ["coal", "lignite", "lignite"]


def test_words_settled_together_are_remembered_one_by_one(command, file):
    text = "编号,区县,年份,物料\nP1,450102,2024,玉米\nP2,450102,2024,大豆"
    command("import_data", "stockpile", file(text), "--answer", "word:material:*=other")
    assert read(checked("stockpile", text), "material") == ["other", "other"]
    assert checked("stockpile", text.replace("大豆", "黑料")).faults[0].question == "word:material:黑料"


def test_what_a_ticked_column_means_is_remembered(command, file):
    text = "名称,区县,年份,围挡100%,物料覆盖100%\n甲,450102,2024,是,否\n乙,450102,2024,否,是"
    command("import_data", "construction", file(text), "--answer", "tick:围挡100%=fence_240")
    run = checked("construction", text.replace("甲", "丙"))
    assert read(run, "controls")[0] == ["fence_240"] and "围挡100% → Solid fence of 2.4 m" in " ".join(run.notes)


def test_a_manager_does_not_see_the_words_of_another_citys_users(web, users, regions):
    users.investigator.regions.set([regions.far])
    SharedAnswer.objects.create(kind="stockpile", key="word:material:黑料", answer="coal", user=users.investigator)
    assert "黑料" not in web("manager").get("/imports/answers/").text
    assert "黑料" in web("admin").get("/imports/answers/").text


def test_a_column_that_lost_to_its_rival_is_still_read_when_alone(command, file):
    text = "名称,区县,年份,计划竣工日期,实际竣工日期\n甲,450102,2024,2024-05-01,2024-06-01"
    command(
        "import_data", "construction", file(text), "--column", "计划竣工日期=none", "--column", "实际竣工日期=end_date"
    )
    run = checked("construction", "名称,区县,年份,计划竣工日期\n乙,450102,2024,2024-05-01")
    assert str(read(run, "end_date")[0]) == "2024-05-01"


def test_a_manager_deletes_an_answer_and_it_is_asked_again(web, file):
    client, text = web("manager"), "编号,区县,年份,物料\nP1,450102,2024,黑料"
    imported(client, "stockpile", file(text), {"word:material:黑料": "coal"})
    assert "黑料" in client.get("/imports/answers/").text
    client.post("/imports/answers/", {"delete": SharedAnswer.objects.get().pk})
    assert upload(client, "stockpile", file(text)).report["faults"][0]["question"] == "word:material:黑料"


def test_a_confirmed_import_takes_no_answer_that_was_not_previewed(web, file):
    client = web("manager")
    job = upload(client, "stockpile", file("编号,区县,年份,过磅数(t)\nP1,450102,2024,7"))
    SharedAnswer.objects.create(kind="stockpile", key="column:过磅数(t)", answer="handled_t")
    send(client, job, confirm=True)
    assert Stockpile.objects.get().handled_t is None


def test_an_unused_end_date_is_a_warning_with_its_tonnes(web, file):
    client = web("manager")
    job = upload(client, "construction", file(SITES.format("撤场节点", "2024-03-30")))
    send(client, job, {"value:period": "2024"})
    (warning,) = job.report["warnings"]  # 2.69e-4 t × 10,000 m² × 90 days ÷ 30.
    assert "撤场节点" in warning and "TSP is 8.07 t instead of" in warning
    assert "data-warning" in client.get(job.get_absolute_url()).text


@pytest.mark.parametrize(("cell", "count"), [("硬化+洒水", 1), ("停工", 1), ("张三", 0), ("12", 0)])
def test_a_column_is_warned_of_by_its_cells(command, file, cell, count):
    command("import_data", "construction", file(SITES.format("甲方意见", cell)), "--year", "2024", "--dry-run")
    assert command.err.getvalue().count("Warning:") == count


def test_a_file_without_results_is_a_warning_with_the_remedy(web, file):
    job = upload(web("manager"), "road", file("名称,区县,年份,长度(km),路面\n甲路,450102,2024,2,沥青"))
    (warning,) = job.report["warnings"]
    assert warning.startswith("1 of 1 rows") and "weather" in warning and "starter values" in warning


@pytest.mark.parametrize(("word", "answer"), [("1", "word:material:1=coal"), ("黑料", "word:material:*=skip")])
def test_neither_a_code_nor_skipping_all_unknown_words_is_shared(command, file, word, answer):
    text = f"编号,区县,年份,物料\nP1,450102,2024,{word}\nP2,450102,2024,煤"
    command("import_data", "stockpile", file(text), "--answer", answer)
    assert checked("stockpile", text).faults[0].question == f"word:material:{word}"


def test_a_vague_header_is_remembered_only_for_its_ledger(command, file):
    text = "编号,区县,年份,面积(m²)\nP1,450102,2024,7"
    command("import_data", "stockpile", file(text), "--column", "面积(m²)=surface_m2")
    assert read(checked("stockpile", text), "surface_m2") == [7]
    run = checked("stockpile", "名称,地址,面积(m²)\n某厂,某路,9", district="450102", period="2024")
    assert [fault.question for fault in run.faults] == ["column:面积(m2)"]


def test_a_class_that_is_a_sum_in_one_table_still_counts_in_another(command, file):
    text = "区县,年份,耕地(公顷),裸土地(公顷)\n兴宁区,2024,2,1"
    command("import_data", "soil", file(text), "--answer", "class:耕地(公顷)=sum")
    assert read(checked("soil", text), "area_m2") == [20_000, 10_000]
