#!/usr/bin/env python3
"""Speak Twelf's protocol to the executable, as a script does through pipes and Emacs through a terminal."""
import argparse
import os
import pty
import re
import select
import signal
import subprocess
import tempfile
import tty
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
OK = "%% OK %%\n"
ABORT = "%% ABORT %%\n"
STATUS = f"{OK}|{ABORT}"
PATIENCE = 60  # Seconds, after which the server is taken to hang.
LOOP = "loop : type. again : loop <- loop.\n%solve x : loop.\nafter : type.\n"
holt = Path()


class ThroughPipes(unittest.TestCase):
    def start(self) -> None:
        self.server = subprocess.Popen([holt, "twelf-server"], cwd=self.folder, stdin=subprocess.PIPE,
                                       stdout=subprocess.PIPE)
        assert self.server.stdin and self.server.stdout
        self.commands, self.replies = self.server.stdin.fileno(), self.server.stdout.fileno()

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "loop.elf").write_text(LOOP)
        self.unread = b""
        self.start()
        self.enterContext(self.server)
        self.addCleanup(self.server.kill)
        self.assertRegex(self.receive(), f"^holt .*\n{OK}$")

    def receive(self, end: str = STATUS) -> str:
        while not (found := re.search(end.encode(), self.unread)):
            self.assertTrue(select.select([self.replies], [], [], PATIENCE)[0], self.unread)
            more = os.read(self.replies, 1 << 16)
            self.assertTrue(more, self.unread)
            self.unread += more
        reply, self.unread = self.unread[:found.end()], self.unread[found.end():]
        return reply.decode()

    def ask(self, text: str, end: str = STATUS) -> str:
        os.write(self.commands, f"{text}\n".encode())
        return self.receive(end)

    def interrupt(self) -> str:
        self.server.send_signal(signal.SIGINT)
        return self.receive()

    def test_checks_a_configuration_and_its_edits(self) -> None:
        proof = (ROOT / "examples/safety.elf").read_text()
        (self.folder / "project").mkdir()
        (self.folder / "project/sources.cfg").write_text("safety.elf\nmore.elf\n")
        (self.folder / "project/safety.elf").write_text(proof)
        more = self.folder / "project/more.elf"
        more.write_text("nat : type.\nzero : nta.\n")
        for command in ("set chatter 0", "OS.chDir project", "Config.read sources.cfg"):
            self.assertEqual(self.ask(command), OK)
        self.assertRegex(self.ask("Config.load"), rf"^more\.elf:2\.8-2\.11 Error: \n.*\n{ABORT}$")
        more.write_text("nat : type.\nzero : nat.\np : nat -> type.\n%mode p +N.\n%worlds () (p _).\n")
        self.assertEqual(self.ask("Config.append"), OK)
        self.assertRegex(self.ask("readDecl\n%total N (p N).%."), rf"(?s)^stdIn:1\.\d+-1\.\d+ Error: .*{ABORT}$")
        self.assertEqual(self.ask("decl zero"), "zero : nat.\n" + OK)
        self.assertRegex(self.ask("Timers.show"), f"`Timers.show'\n{ABORT}$")
        os.write(self.commands, b"OS.exit\n")
        self.assertEqual(self.server.wait(PATIENCE), 0)

    def test_survives_interrupts(self) -> None:
        self.ask("loadFile loop.elf", "%solve")
        self.assertRegex(self.interrupt(), f"\ninterrupt\n{ABORT}$")
        self.assertEqual(self.ask("readDecl\nfact : type."), "fact : type.\n" + OK)
        self.assertEqual(self.ask("top\nloop.", "Solving...\n"), "?- Solving...\n")
        self.assertEqual(self.interrupt(), "\ninterrupt\n" + ABORT)
        self.ask("top", r"\?- ")
        self.assertEqual(self.interrupt(), "\n" + OK)
        for _ in range(100):
            self.server.send_signal(signal.SIGINT)
            self.assertEqual(self.ask("decl loop"), "loop : type.\n" + OK)

    def test_waits_for_a_reply_to_each_answer(self) -> None:
        for declaration in ("n : type.", "z : n.", "s : n -> n."):
            self.assertEqual(self.ask(f"readDecl\n{declaration}"), f"{declaration}\n{OK}")
        self.assertEqual(self.ask("top\nN : n.", r"More\? "), "?- Solving...\nEmpty Substitution.\nN = z.\nMore? ")
        self.assertEqual(self.ask("y", r"More\? "), "Empty Substitution.\nN = s z.\nMore? ")
        self.assertEqual(self.ask("n\n%."), "?- \n" + OK)

    def test_ends_at_sigterm_even_in_a_search(self) -> None:
        self.ask("loadFile loop.elf", "%solve")
        self.server.terminate()
        self.assertEqual(self.server.wait(PATIENCE), 3)


class ThroughATerminalAndALink(ThroughPipes):
    def start(self) -> None:
        link = self.folder / "twelf-server"
        link.symlink_to(holt)
        self.commands, terminal = pty.openpty()
        self.replies = self.commands
        self.addCleanup(os.close, self.commands)
        tty.setraw(terminal)
        self.server = subprocess.Popen([link], cwd=self.folder, stdin=terminal, stdout=terminal, stderr=terminal)
        os.close(terminal)


class FromAFile(unittest.TestCase):
    def test_ends_with_its_input_wherever_that_is(self) -> None:
        for script, last in (("version", OK), ("top\n", OK), ("readDecl\na :", ABORT), ("\0\xff%{\n", ABORT)):
            run = subprocess.run([holt, "twelf-server"], input=script.encode("latin-1"), stdout=subprocess.PIPE,
                                 timeout=PATIENCE, check=True)
            self.assertEqual(re.findall(STATUS, run.stdout.decode(errors="replace")), [OK, last])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("holt", type=Path, help="the executable")
    holt = parser.parse_args().holt.resolve()
    unittest.main(argv=[parser.prog])
