//! The two MiniZinc compilers under test: the system's, and the current one from npm.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Mutex;

use serde_json::{Map, Value, json};
use tempfile::TempDir;

use crate::{command, run, skip};

const CURRENT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../xtask/minizinc");

/// The process of the current compiler, which all tests share. It ends when its input does.
static SERVER: Mutex<Option<(Child, BufReader<ChildStdout>)>> = Mutex::new(None);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Compiler {
    System,
    /// The system's, with Gecode as the solver.
    Gecode,
    Current,
    /// The current one, writing JSON.
    CurrentJson,
}

/// A compiler, with this solver installed in a home folder of its own.
pub(super) struct MiniZinc {
    home: TempDir,
    pub(super) compiler: Compiler,
}

impl Compiler {
    pub(super) fn is_current(self) -> bool {
        matches!(self, Self::Current | Self::CurrentJson)
    }

    /// None, and a note, if it is not installed.
    pub(super) fn open(self) -> Option<MiniZinc> {
        let runs = |program| Command::new(program).arg("--version").output().is_ok();
        if !self.is_current() && !runs("minizinc") {
            skip("MiniZinc is not installed");
            return None;
        }
        let package = Path::new(CURRENT).join("../node_modules/minizinc");
        if self.is_current() && !(runs("node") && package.exists()) {
            skip("the current MiniZinc is not installed: run `npm ci` in xtask");
            return None;
        }
        let home = TempDir::new().unwrap();
        let installed = command(&["install-minizinc"]).env("HOME", home.path()).output().unwrap();
        assert!(installed.status.success(), "{installed:?}");
        Some(MiniZinc { home, compiler: self })
    }
}

/// The system's compiler and the current one, as far as they are installed.
pub(super) fn both() -> impl Iterator<Item = MiniZinc> {
    [Compiler::System, Compiler::Current].into_iter().filter_map(Compiler::open)
}

fn serve(job: &Value) -> Value {
    let mut server = SERVER.lock().unwrap();
    let (process, answers) = server.get_or_insert_with(|| {
        let mut node = Command::new("node");
        node.current_dir(CURRENT).arg("serve.js").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = node.spawn().unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap());
        (process, answers)
    });
    process.stdin.as_mut().unwrap().write_all(format!("{job}\n").as_bytes()).unwrap();
    let mut answer = String::new();
    answers.read_line(&mut answer).unwrap();
    serde_json::from_str(&answer).unwrap()
}

impl MiniZinc {
    fn solvers(&self) -> PathBuf {
        self.home.path().join(".minizinc/solvers")
    }

    /// What the system's `minizinc` prints: its standard output, and after a failure its errors too.
    pub(super) fn drive(&self, model: &str, flags: &[&str]) -> String {
        let file = self.home.path().join("model.mzn");
        fs::write(&file, model).unwrap();
        let mut minizinc = Command::new("minizinc");
        minizinc.env("HOME", self.home.path()).arg("--solver");
        if self.compiler == Compiler::Gecode {
            let gecode = "/../../xtask/peers/gecode/gecode-native.msc";
            minizinc.arg(env!("CARGO_MANIFEST_DIR").to_owned() + gecode);
            minizinc.arg("-I").arg(self.solvers().join("cp-solve/portable"));
        } else {
            minizinc.arg("cp-solve");
        }
        let output = minizinc.args(flags).arg(file).output().unwrap();
        let errors = if output.status.success() { Vec::new() } else { output.stderr };
        String::from_utf8([output.stdout, errors].concat()).unwrap()
    }

    fn compile_with_current(&self, model: &str) -> String {
        let mut files = Map::from_iter([("model.mzn".into(), model.into())]);
        let library = fs::read_dir(self.solvers().join("cp-solve")).unwrap();
        let paths = library.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
        for path in paths.chain([self.solvers().join("cp-solve.msc")]) {
            let name = path.strip_prefix(self.solvers()).unwrap().to_str().unwrap();
            files.insert(name.into(), fs::read_to_string(&path).unwrap().into());
        }
        let format = if self.compiler == Compiler::CurrentJson { "json" } else { "fzn" };
        let args = "--solver /minizinc/cp-solve.msc -c -O- model.mzn --fzn out --fzn-format";
        let args: Vec<&str> = args.split(' ').chain([format]).collect();
        let outcome = serve(&json!({"args": args, "files": files, "outputFiles": ["out"]}));
        assert_eq!(outcome["code"], 0, "{model}\n{}{}", outcome["stderr"], outcome["message"]);
        outcome["outputFiles"]["out"].as_str().unwrap().to_owned()
    }

    /// What the solver itself prints for a model, errors included.
    pub(super) fn solve(&self, model: &str, flags: &[&str]) -> String {
        let flatzinc = if self.compiler.is_current() {
            self.compile_with_current(model)
        } else {
            self.drive(model, &["-c", "-O-", "--output-fzn-to-stdout"])
        };
        if self.compiler == Compiler::Gecode {
            let file = self.home.path().join("model.fzn");
            fs::write(&file, flatzinc).unwrap();
            let output = Command::new("fzn-gecode").args(flags).arg(file).output().unwrap();
            return String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        }
        let solved = run(&[&["-", "--format", "flatzinc"], flags].concat(), &flatzinc);
        if solved.code == Some(0) { solved.out } else { format!("{flatzinc}{}", solved.err) }
    }
}
