from components.spreadsheet import csv_text


def test_text_never_becomes_a_formula_and_numbers_stay_numbers():
    text = csv_text(["=1+1", " @x", "-a"], [[-1.5, float("nan"), 'say "+1", twice']])
    assert text == "\ufeff'=1+1,' @x,'-a\n" + '-1.5,,"say ""+1"", twice"\n'
