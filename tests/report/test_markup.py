from xml.etree import ElementTree

from faultsolve.report.markup import joined, tag
from tests.report.samples import HOSTILE, SHOWN


def test_text_and_attributes_come_back_literally():
    element = ElementTree.fromstring(tag("p", [[HOSTILE]], title=HOSTILE).source)
    assert (element.text, element.attrib, len(element)) == (SHOWN, {"title": SHOWN}, 0)


def test_characters_that_xml_forbids_are_spelled_out():
    assert ElementTree.fromstring(tag("p", "\x00\udc80\uffff").source.encode()).text == "\\x00\\udc80\\uffff"


def test_markup_is_escaped_once_and_its_source_is_only_text():
    bold = tag("b", "&")
    assert joined(bold, None, 0).source == "<b>&amp;</b>0"
    assert joined(bold.source).source == "&lt;b&gt;&amp;amp;&lt;/b&gt;"


def test_endless_text_is_cut():
    assert len(tag("p", "x" * 10**6).source) < 3000
