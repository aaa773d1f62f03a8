"""A run that is killed, or fills the disk, keeps its finished cases."""

import json
import resource
import signal
import subprocess
import time

SIZES = ",".join(str(n) for n in range(1, 131))
OPTIONS = "--phase solve --repetitions 1 --min-time 0.00001 --out out"


def test_a_full_disk_keeps_every_finished_case_and_the_run_resumes(geobound):
    def fill_the_disk_early():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (6000, 6000))

    command = f"bench union-area --structure default --n 1,2,3,4,5,6,7,8,9 {OPTIONS}"
    run = subprocess.run([geobound.path, *command.split()], cwd=geobound.folder, capture_output=True, text=True,
                         preexec_fn=fill_the_disk_early)
    assert run.returncode == 2 and "cannot write" in run.stderr
    before = geobound.rows()
    assert 0 < len(json.loads((geobound.folder / "out/results.json").read_text())["cases"]) <= len(before) < 9
    assert f"resuming: {len(before)} of 9" in geobound(command).stderr
    assert geobound.rows()[:len(before)] == before and len(geobound.rows()) == 9
    assert {path.name for path in (geobound.folder / "out").iterdir()} == {
        "results.json", "results.csv", "pictures.json"}


def test_a_kill_loses_no_finished_case_of_a_large_campaign(faulty):
    faulty.write("s.toml", f'repetitions = 1\nmin-time = 1e-5\n[[bench]]\nproblem = "union-area"\nn = [{SIZES}]\n'
                 'structure = "default"\n[[bench]]\nproblem = "stab"\nstructure = "hangs"\nn = 1\nphase = "build"\n')
    command = "run s.toml --shard 1/1 --out out"
    with subprocess.Popen([faulty.path, *command.split()], cwd=faulty.folder, stderr=subprocess.DEVNULL) as process:
        try:
            deadline = time.monotonic() + 200
            while not (faulty.folder / "out/results.csv").exists() or len(faulty.rows()) < 130:
                assert time.monotonic() < deadline
                time.sleep(0.1)
        finally:
            process.kill()
    before = faulty.rows()
    assert "resuming: 130 of 131" in faulty(command + " --time-limit 0.2").stderr
    assert faulty.rows()[:130] == before
    assert len(json.loads((faulty.folder / "out/results.json").read_text())["benchmarks"]) == 130
