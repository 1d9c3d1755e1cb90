package batch

import (
	"cmp"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"
)

const password = "rahasia-sekali"

// startPostgres runs a server of the test's own on the loopback address.
func startPostgres(t *testing.T) (address string, restart func()) {
	t.Helper()
	onPath, _ := exec.LookPath("initdb")
	debian, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
	initdb := cmp.Or(append(debian, onPath)...)
	if initdb == "" && os.Getenv("CI") == "" {
		t.Skip(`PostgreSQL is not installed; "make test" installs it`)
	}
	home, err := os.MkdirTemp("", "postgres") // t.TempDir is closed to other users
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(home) })
	folder(home).put(t, "password", password)
	var owner *syscall.Credential
	if os.Geteuid() == 0 { // PostgreSQL refuses to run as root
		nobody, err := user.Lookup("nobody")
		must(t, err)
		id, _ := strconv.Atoi(nobody.Uid)
		must(t, cmp.Or(os.Chown(home, id, id), os.Chown(filepath.Join(home, "password"), id, id)))
		owner = &syscall.Credential{Uid: uint32(id), Gid: uint32(id)}
	}
	run := func(program string, args ...string) {
		command := exec.Command(filepath.Join(filepath.Dir(initdb), program), append([]string{"-D", "data"}, args...)...)
		command.Dir, command.SysProcAttr = home, &syscall.SysProcAttr{Credential: owner}
		if said, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s", program, err, said)
		}
	}
	free, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	must(t, free.Close())
	settings := fmt.Sprintf("-h 127.0.0.1 -p %d -k '' -c fsync=off", free.Addr().(*net.TCPAddr).Port)
	control := func(verb string) { run("pg_ctl", verb, "-l", "log", "-t", "600", "-m", "immediate", "-o", settings) }

	run("initdb", "-U", "cacah", "-A", "scram-sha-256", "--pwfile", "password", "--no-sync", "--locale", "C", "-E", "UTF8")
	control("start")
	t.Cleanup(func() { control("stop") })
	return fmt.Sprintf("postgres://cacah:%s@%s/postgres", password, free.Addr()), func() {
		control("stop")
		time.Sleep(time.Second) // so that everyone finds it gone
		control("start")
	}
}

func TestWorkersOnPostgresGiveTheResultsOfOneProcess(t *testing.T) {
	t.Parallel()
	address, restart := startPostgres(t)
	one, many := newFolder(t, night...), newFolder(t, night...)
	one.run(t, 0, 5)

	many.put(t, "batch.yaml", oneCamera+"attempts: 20") // on a busy machine the short leases may run out
	core, logs := observer.New(zap.DebugLevel)
	options := Options{Database: address, Log: zap.New(core)}
	ended := make(chan error, 1)
	go func() {
		summary, err := Run(t.Context(), many.batch(), options)
		if err == nil {
			err = summary.Err()
		}
		ended <- err
	}()
	victim, await := startStuck(t, "worker", address)
	await()
	survivors := []*process{start(t, "worker", address), start(t, "worker", address)}
	for total := (Tally{}); total.Running < 3 && total.Done < 2; time.Sleep(50 * time.Millisecond) {
		total = many.status(t, options).Total
	}
	victim.end(syscall.SIGKILL)
	restart()
	must(t, <-ended)
	same(t, "the tables", tables(t, many.path("out")), tables(t, one.path("out")))

	db, err := openPostgres(address)
	must(t, err)
	defer db.close()
	q, err := newQueue(db, options.Log)
	must(t, err)
	jobs, err := q.list(t.Context(), "")
	must(t, err)
	if len(jobs) != 5 || !slices.ContainsFunc(jobs, func(j job) bool {
		return strings.Contains(j.AttemptedBy[0], fmt.Sprintf(":%d:", victim.Process.Pid)) && len(j.AttemptedBy) > 1 && j.completed()
	}) {
		t.Errorf("of %d jobs, none was taken over from the dead worker", len(jobs))
	}
	if again, err := Run(t.Context(), many.batch(), options); err != nil || again.worked() {
		t.Errorf("a second run: %+v, %v", again, err)
	}

	refused := start(t, "worker", strings.Replace(address, password, password+"-salah", 1))
	if refused.status() != 1 {
		t.Errorf("with a wrong password: %s", &refused.said)
	}
	said := fmt.Sprint(&victim.said, &refused.said, logs.All(), text(many.status(t, options)))
	for _, worker := range survivors {
		if status := worker.end(syscall.SIGTERM); status != 0 {
			t.Errorf("exit status %d after SIGTERM: %s", status, &worker.said)
		}
		said += worker.said.String()
	}
	says(t, said, "authentication failed", "rescued")
	if strings.Contains(said, password) {
		t.Errorf("the password is in:\n%s", said)
	}
}
