//! A board in QEMU with its UART and monitor in the test's hands, and none of the client's code.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use groupsift_core::wire::{self, Fault, Line, Receiver, Report, Request, UNSOLICITED};
use serde_json::json;
use tempfile::TempDir;

use crate::support::{EMULATED, frame, image, inspect};

pub type Reply<'a> = wire::Reply<'a, Vec<Line>>;

pub struct Emulated {
    qemu: Child,
    monitor: BufReader<ChildStdout>,
    pub uart: BufReader<UnixStream>,
    image: PathBuf,
    folder: TempDir,
    /// The latest frame's bytes, which a reply borrows.
    latest: Box<Receiver<8192>>,
    sequence: u8,
    ram: u32,
}

/// Boots each emulated board in turn.
pub fn each() -> impl Iterator<Item = Emulated> {
    EMULATED
        .into_iter()
        .map(|(board, machine)| Emulated::boot(board, machine))
}

impl Emulated {
    pub fn boot(board: &str, machine: &str) -> Self {
        Self::boot_image(image(board), machine)
    }

    pub fn boot_image(image: PathBuf, machine: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let listener = UnixListener::bind(folder.path().join("uart")).unwrap();
        let mut qemu = Command::new("qemu-system-arm")
            .args(["-machine", machine, "-icount", "shift=0", "-S"])
            .args(["-display", "none", "-qmp", "stdio", "-serial", "unix:uart"])
            .arg("-kernel")
            .arg(&image)
            .current_dir(&folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut monitor = BufReader::new(qemu.stdout.take().unwrap());
        let greeting = monitor.read_line(&mut String::new()).unwrap();
        assert!(greeting > 0, "QEMU stopped");
        let (uart, _) = listener.accept().unwrap();
        uart.set_read_timeout(Some(Duration::from_secs(60)))
            .unwrap();
        let mut board = Self {
            qemu,
            monitor,
            uart: BufReader::new(uart),
            image,
            folder,
            latest: Box::default(),
            sequence: UNSOLICITED,
            ram: if machine == "microbit" {
                16 << 10
            } else {
                128 << 10
            },
        };
        board.execute("qmp_capabilities", json!({}));
        board.execute("cont", json!({}));
        assert_eq!(board.receive(), (UNSOLICITED, Reply::Ready));
        board
    }

    fn execute(&mut self, command: &str, arguments: serde_json::Value) {
        let command = json!({"execute": command, "arguments": arguments});
        writeln!(self.qemu.stdin.as_ref().unwrap(), "{command}").unwrap();
        let mut lines = (&mut self.monitor).lines().map(Result::unwrap);
        let result = lines.find(|line| !line.contains("\"event\"")).unwrap();
        assert!(result.contains("\"return\""), "{result}");
    }

    pub fn reset(&mut self) {
        self.execute("system_reset", json!({}));
    }

    /// Returns the defmt messages that the RTT buffer holds.
    pub fn log(&mut self) -> String {
        let dump = self.folder.path().join("ram");
        let arguments = json!({"val": 0x2000_0000, "size": self.ram, "filename": dump});
        self.execute("memsave", arguments);
        inspect("log", &self.image, &[dump.to_str().unwrap()]).ending(0)
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.uart.get_mut().write_all(bytes).unwrap();
    }

    /// Returns the next frame's sequence number and reply.
    pub fn receive(&mut self) -> (u8, Reply<'_>) {
        let mut bytes = (&mut self.uart).bytes().map(|byte| byte.expect("no reply"));
        let frame = bytes
            .by_ref()
            .skip_while(|&x| x == 0)
            .take_while(|&x| x != 0);
        frame.for_each(|byte| assert!(self.latest.push(byte).is_none()));
        let frame = self.latest.push(0).expect("QEMU stopped").unwrap();
        (frame.sequence, frame.message().unwrap())
    }

    pub fn ask(&mut self, request: &Request) -> Reply<'_> {
        self.sequence = self.sequence % u8::MAX + 1;
        let expected = self.sequence;
        self.write(&frame(expected, request));
        let (sequence, reply) = self.receive();
        assert_eq!(sequence, expected, "{reply:?}");
        reply
    }

    #[track_caller]
    pub fn refusal(&mut self, request: &Request) -> Fault {
        match self.ask(request) {
            Reply::Fault(fault) => fault,
            reply => panic!("{request:?} got {reply:?}"),
        }
    }

    pub fn report(&mut self) -> Report {
        match self.ask(&Request::Report) {
            Reply::Report(report) => report,
            reply => panic!("{reply:?}"),
        }
    }

    /// Returns the index of a chain.
    pub fn chain(&mut self, group: &str, name: &str) -> u8 {
        let is_wanted = |&index: &u8| match self.ask(&Request::Describe(index)) {
            Reply::Description(chain) => (chain.group, chain.name) == (group, name),
            reply => panic!("looking for {group} {name}: {reply:?}"),
        };
        (0..u8::MAX).find(is_wanted).unwrap()
    }
}

impl Drop for Emulated {
    fn drop(&mut self) {
        let _ = self.qemu.kill();
        let _ = self.qemu.wait();
    }
}
