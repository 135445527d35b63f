package ase

import (
	"bytes"
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	_ "modernc.org/sqlite" // SQLite in pure Go, so that the binary stays static

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/structio/parse"
)

// RecognizeDatabase reports whether the file is a database of SQLite.
func RecognizeDatabase(src *parse.Source) bool { return string(src.Head(8)) == "SQLite f" }

// HasSystems reports whether a database's schema has ASE's table.
func HasSystems(src *parse.Source) bool {
	head := src.Head(parse.HeadBytes)
	return bytes.Contains(head, []byte("systems")) && bytes.Contains(head, []byte("positions BLOB"))
}

// ReadDatabase emits the rows of an SQLite database, by id.
func ReadDatabase(src *parse.Source) error {
	return src.WithFile(func(file *os.File) error {
		path, err := filepath.Abs(file.Name())
		if err != nil {
			return err
		}
		// A job that is adding a row holds a lock for a moment.
		address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: "mode=ro&_pragma=busy_timeout(20000)"}
		db, err := sql.Open("sqlite", address.String())
		if err != nil {
			return err
		}
		defer func() { _ = db.Close() }() // nothing was written
		columns, err := columnsOf(db)
		if err != nil {
			return fault.Input("%s: cannot read the database: %v", src.Name, err)
		}
		if err := emitRows(src, db, columns); err != nil {
			return src.ErrorAt(0, "cannot read the database: %v", err)
		}
		return nil
	})
}

// columnsOf returns those of the columns that are read which the database has.
func columnsOf(db *sql.DB) ([]string, error) {
	var list sql.NullString
	const query = `SELECT group_concat(c.name) FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table' AND t.name = 'systems'`
	if err := db.QueryRow(query).Scan(&list); err != nil {
		return nil, err
	}
	present := strings.Split(list.String, ",")
	if !slices.Contains(present, "positions") || !slices.Contains(present, "id") {
		return nil, errors.New(`it has no table "systems" with positions, so ASE did not write it`)
	}
	all := slices.Concat([]string{"id", "numbers", "positions", "cell", "pbc"}, results, extras, []string{"key_value_pairs", "data"})
	return slices.DeleteFunc(all, func(name string) bool { return !slices.Contains(present, name) }), nil
}

// rowsPerQuery keeps short the time for which jobs that add rows are locked out.
const rowsPerQuery = 256

func emitRows(src *parse.Source, db *sql.DB, columns []string) error {
	query, err := db.Prepare(fmt.Sprintf("SELECT %s FROM systems WHERE id > ? ORDER BY id LIMIT %d", strings.Join(columns, ", "), rowsPerQuery))
	if err != nil {
		return err
	}
	defer func() { _ = query.Close() }() // nothing was written
	for last := int64(-1 << 63); ; {
		rows, err := fetch(query, last, len(columns))
		for _, row := range rows {
			id, ok := row[0].(int64)
			if !ok || id <= last {
				return errors.New("the ids of its rows are damaged")
			}
			last = id
			var s *atoms.Structure
			var err error
			if src.Wanted(src.Frame) {
				if s, err = readColumns(columns, row); err != nil {
					err = src.ErrorAt(0, "the row with id %d: %v", id, err)
				}
			}
			if !src.Emit(s, err) {
				return nil
			}
		}
		if err != nil || len(rows) == 0 {
			return err
		}
	}
}

// fetch returns the next rows, fewer if they are large, and those before an error.
func fetch(query *sql.Stmt, after int64, width int) (batch [][]any, err error) {
	const mostBytes = 1 << 19 // which are still in the cache when they are read
	rows, err := query.Query(after)
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, rows.Err(), rows.Close()) }()
	targets := make([]any, width)
	for size := 0; size < mostBytes && rows.Next(); {
		row := make([]any, width)
		for i := range row {
			targets[i] = &row[i]
		}
		if err := rows.Scan(targets...); err != nil {
			return batch, err
		}
		for _, value := range row {
			blob, _ := value.([]byte)
			size += len(blob)
		}
		batch = append(batch, row)
	}
	return batch, nil
}
