from ..killing import kill_again_and_again


def test_nothing_acknowledged_is_lost_and_no_report_is_half_issued(tmp_path, copy_of):
    saves, approvals = kill_again_and_again(copy_of("small", tmp_path), rounds=3)
    assert saves >= 3 and approvals >= 3
