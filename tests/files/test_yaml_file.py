from pathlib import Path

import pytest
import yaml

from netsensor.errors import InputError
from netsensor.files.schema import Schema, validate_file
from netsensor.files.yaml_file import parse_yaml, typed


@pytest.fixture(autouse=True, params=["libyaml", "pure Python"])
def parser(request, monkeypatch):
    if request.param == "pure Python":
        monkeypatch.delattr(yaml, "CSafeLoader", raising=False)


def parse(text):
    return parse_yaml(text, Path("f.yaml"))


def test_scalars_stay_text():
    words = ["NO", "010", "1e3", "12:34:56", "2024-01-01", "0x1F", "1.10", "Zürich", "="]
    assert parse("".join(f"{word}: {word}\n" for word in words)).data == {word: word for word in words}
    assert parse("[~, 'null', !!str null, !unsafe '{{ x }}']").data == [None, "null", "null", "{{ x }}"]


def test_typed_changes_only_what_is_plainly_a_number_or_boolean():
    data = parse("[22, '22', 1.5, true, no, 010, 1e3, 12:34, =, 2024-13-45]").data
    assert typed(data) == [22, "22", 1.5, True, False, "010", "1e3", "12:34", "=", "2024-13-45"]


def test_merge_keys_and_their_lines():
    file = parse("x: &x {a: 1, b: 1}\ny: &y {a: 2, c: 2}\nz:\n  b: 3\n  <<: [*x, *y]\n")
    assert file.data["z"] == {"a": "1", "b": "3", "c": "2"}
    assert [file.line_of(("z", key)) for key in ("a", "b", "c", "absent")] == [1, 4, 2, 3]


def test_a_stray_document_mark_is_harmless():
    assert parse("---\na: 1\n---\n").data == {"a": "1"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\n'a': 3", "f.yaml:3: the key 'a' is already on line 1"),
        ("a: 1\n---\nb: 2", "f.yaml:3: a second YAML document"),
        ("a:\n\tb: 1", "f.yaml:2: .*not tabs"),
        ("a:\u00a01\nb: 2", "no-break space on line 1"),
        ("a: [1, 2\nb: 3\n", "opens on line 1"),
        ("a: {{ template }}", "a key must be a single word"),
        ("a: &a [*a]", "alias"),
        ("<<: 1", "merges"),
        ("a: !vault |\n  $ANSIBLE_VAULT", "Ansible Vault.*env:NAME"),
        ("a: !!python/object/apply:os.getcwd []", "tags are not read"),
        ("a: 1\nb: \x07", "f.yaml:2: there is a control character"),
        ('a: "\\UFFFFFFFF"', "not valid YAML"),
    ],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


class Login(Schema):
    password: str


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"password: {start}Qz7"
            for start in ("*", "!", "!x!", "&", "@", "%", "`", "|", '"', "[", "{", "a: ")
        ),
        'password: "\\Qz7"',
        "{password: a,Qz7}",
        "{password:Qz7}",
    ],
)
def test_a_secret_that_breaks_the_syntax_is_not_shown(text):
    with pytest.raises(InputError) as caught:
        validate_file(Login, parse(text))
    assert str(caught.value).startswith("f.yaml:1: ")
    assert "Qz7" not in str(caught.value)
    assert "'Q'" not in str(caught.value)


def test_an_unknown_key_gets_its_line_and_a_suggestion():
    with pytest.raises(InputError, match=r"f.yaml:2: pasword: unknown key. Did you mean 'password'"):
        validate_file(Login, parse("\npasword: x"))
