package bench

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pkg/sftp"
	"github.com/prometheus/procfs"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// written returns the bytes that a process has made the system send to a disk.
func written(b *testing.B, p *testdaemon.Process) float64 {
	proc, err := procfs.NewProc(p.Pid)
	if err != nil {
		testenv.Missing(b, "Linux's /proc")
	}
	io, err := proc.IO()
	testenv.Must(b, err)
	return float64(io.WriteBytes)
}

func folderMiB(b *testing.B, dir string) (size float64) {
	testenv.Must(b, filepath.Walk(dir, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			size += float64(info.Size()) / (1 << 20)
		}
		return err
	}))
	return size
}

// BenchmarkLargeDrive types at a machine that has a file of 7 MiB, and then
// makes steps that each add 4 KiB to that file.
func BenchmarkLargeDrive(b *testing.B) {
	const size, steps, added, lines = 7 << 20, 32, 4 << 10, 10
	daemon := testdaemon.NewSite(b, "[machines.antforth]").Spawn()
	client, data := daemon.Login("antforth"), make([]byte, size+steps*added)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // it never fails
	drives, err := sftp.NewClient(client.Client)
	testenv.Must(b, err)
	upload := func(length int) {
		file, err := drives.Create("big.dat")
		testenv.Must(b, err)
		_, err = file.Write(data[:length])
		testenv.Must(b, err)
		testenv.Must(b, file.Close())
	}
	upload(size)

	line, _ := client.Attach()
	before, keys := written(b, daemon), 0
	for i := range lines {
		for _, key := range fmt.Sprintf(": word%d %d + ;\r", i, i) {
			time.Sleep(200 * time.Millisecond) // 60 words a minute
			line.Type(string(key))
			keys++
		}
		line.Expect(" ok")
	}
	time.Sleep(time.Second) // the last save
	report(b, (written(b, daemon)-before)/float64(keys), "B/key")

	folder := folderMiB(b, daemon.State)
	for i := 1; i <= steps; i++ {
		upload(size + i*added)
		daemon.Pipe("antforth", "1 DROP")
	}
	report(b, (folderMiB(b, daemon.State)-folder)*1024/steps, "KiB/step")
	report(b, usageOf(b, daemon).mib, "MiB")
}

// BenchmarkIdleFleet makes one machine of each fleet type, and copies their folders.
func BenchmarkIdleFleet(b *testing.B) {
	const size, woken = 10_000, 200
	site := testdaemon.NewSite(b, "[machines]")
	daemon := site.Spawn()
	for i, typ := range fleetTypes {
		site.Ctl(fmt.Sprintf("create m%d %s", i, typ))
	}
	testenv.Must(b, daemon.Stop())
	folder := func(i int) string { return filepath.Join(site.State, "machines", fmt.Sprint("m", i)) }
	for i := len(fleetTypes); i < size; i++ {
		testenv.Must(b, os.CopyFS(folder(i), os.DirFS(folder(i%len(fleetTypes)))))
	}

	started := time.Now()
	daemon = site.Spawn()
	site.Request("GET", "/healthz")
	report(b, time.Since(started).Seconds(), "restart-s")
	reportIdle(b, daemon, "")
	if waiting := strings.Count(site.Ctl("list"), "waiting"); waiting != size || site.Metric("forthbay_machines_in_memory") != 0 {
		b.Fatalf("%d machines are at their prompts, or a list has woken some", waiting)
	}
	report(b, usageOf(b, daemon).mib, "scraped-MiB")

	var times []time.Duration
	for i := range woken {
		client := site.Login(fmt.Sprint("m", i))
		started := time.Now()
		line, _ := client.Attach()
		line.Type("%")
		line.Expect("%")
		times = append(times, time.Since(started))
	}
	report(b, milliseconds(percentile(times, 50)), "first-echo-ms")
	report(b, milliseconds(percentile(times, 99)), "first-echo-p99-ms")
	inTime := slices.DeleteFunc(times, func(d time.Duration) bool { return d > 10*time.Millisecond })
	report(b, 100*float64(len(inTime))/woken, "%within-10-ms")
}
