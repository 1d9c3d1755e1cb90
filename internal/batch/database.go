package batch

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"github.com/riverqueue/river/rivermigrate"
	"github.com/riverqueue/river/rivertype"
	_ "modernc.org/sqlite" // registers the driver

	"cacah/internal/fault"
)

// queueFormat is the version of tasks and outcomes. River keeps that of its own tables.
const queueFormat = 1

// database is all that differs between SQLite and PostgreSQL.
type database struct {
	*sql.DB
	name    string // for people; it holds no password
	shared  bool   // other processes work on it, and it may be away for a while
	now     string // in SQL
	ago     string // in SQL, with a verb for the seconds
	migrate func(context.Context) error
	client  func(*river.Config) (client, error)
	close   func()
}

// client is a River client on either database.
type client interface {
	Start(context.Context) error
	StopAndCancel(context.Context) error
	InsertMany(context.Context, []river.InsertManyParams) ([]*rivertype.JobInsertResult, error)
	JobGet(context.Context, int64) (*rivertype.JobRow, error)
	JobList(context.Context, *river.JobListParams) (*river.JobListResult, error)
	JobDeleteMany(context.Context, *river.JobDeleteManyParams) (*river.JobDeleteManyResult, error)
}

func openSQLite(path string) (*database, error) {
	db, err := sql.Open("sqlite", "file:"+(&url.URL{Path: path}).EscapedPath()+"?_pragma=busy_timeout(60000)&_txlock=immediate")
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1) // SQLite has one writer
	d := &database{
		DB: db, name: path, close: func() { _ = db.Close() },
		now: "datetime('now', 'subsec')", ago: "datetime('now', 'subsec', '-%f seconds')",
	}
	drive(d, riversqlite.New(db))
	return d, nil
}

func openPostgres(address string) (*database, error) {
	// The parser's own complaint may quote the password, and so may a host or a name that swallowed part of it.
	settings, err := pgxpool.ParseConfig(address)
	if err != nil || strings.Contains(settings.ConnConfig.Host+settings.ConnConfig.Database, "@") {
		return nil, fault.Input("the database's address cannot be read; write postgres://USER:PASSWORD@HOST:5432/NAME, " +
			"or put the password in PGPASSWORD if it holds any of @ / ? # %%")
	}
	server := settings.ConnConfig
	if server.ConnectTimeout == 0 {
		server.ConnectTimeout = 15 * time.Second
	}
	pool, err := pgxpool.NewWithConfig(context.Background(), settings)
	if err != nil {
		return nil, err
	}
	db := stdlib.OpenDBFromPool(pool)
	d := &database{
		DB: db, name: fmt.Sprintf("database %s on %s:%d", server.Database, server.Host, server.Port), shared: true,
		now: "now()", ago: "now() - interval '%f seconds'", close: func() { _ = db.Close(); pool.Close() },
	}
	drive(d, riverpgxv5.New(pool))
	return d, nil
}

func drive[Tx any](d *database, driver riverdriver.Driver[Tx]) {
	d.client = func(config *river.Config) (client, error) { return river.NewClient(driver, config) }
	d.migrate = func(ctx context.Context) error {
		migrator, err := rivermigrate.New(driver, &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
		if err == nil {
			_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
		}
		return err
	}
}

// prepare makes or updates the tables.
func (d *database) prepare(ctx context.Context) error {
	if d.shared { // workers that start together take turns
		turn, err := d.BeginTx(ctx, nil)
		if err != nil {
			return d.explain(err)
		}
		defer func() { _ = turn.Rollback() }()
		if _, err := turn.ExecContext(ctx, "SELECT pg_advisory_xact_lock(hashtext('cacah'))"); err != nil {
			return d.explain(err)
		}
	}
	_, err := d.ExecContext(ctx, fmt.Sprintf(`CREATE TABLE IF NOT EXISTS cacah_queue (format integer NOT NULL, beats bigint NOT NULL);
		INSERT INTO cacah_queue SELECT %d, 0 WHERE NOT EXISTS (SELECT 1 FROM cacah_queue)`, queueFormat))
	if err != nil {
		return d.explain(err)
	}
	if err := d.checkFormat(ctx); err != nil {
		return err
	}
	return d.explain(d.migrate(ctx))
}

func (d *database) checkFormat(ctx context.Context) error {
	var format int
	if err := d.QueryRowContext(ctx, "SELECT format FROM cacah_queue").Scan(&format); err != nil {
		return d.explain(err)
	}
	if format > queueFormat {
		return fault.Input("%s: a newer cacah keeps its jobs here; update cacah", d.name)
	}
	return nil
}

func (d *database) explain(err error) error {
	switch {
	case err == nil || errors.Is(err, context.Canceled):
		return err
	case d.shared:
		return fmt.Errorf("%s: the queue cannot be used: %w", d.name, err)
	default:
		return fmt.Errorf("%s: the queue cannot be used: %w; if the disk is full, free some space, "+
			"and if the file is damaged, delete it, which loses no results", d.name, err)
	}
}
