import pytest

import vecmech


@pytest.fixture(autouse=True)
def _examples_have_vecmechs_names_and_an_empty_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        public = {name: getattr(vecmech, name) for name in vecmech.__all__}
        request.node.dtest.globs = public | request.node.dtest.globs
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
