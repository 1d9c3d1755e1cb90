package video

import (
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// stampInName matches 20260302_070000, 2026-03-02_07-00-00, ch01_20260302070000 and the like,
// perhaps with milliseconds or the name of an Indonesian time zone behind.
var stampInName = regexp.MustCompile(`(?i)(?:^|\D)((?:19|20)\d\d)[-_.]?(\d\d)[-_.]?(\d\d)[-_. T]?` +
	`(\d\d)[-_.:h]?(\d\d)[-_.:m]?(\d\d)(?:\d{3})?(?:[-_ ]?(WIB|WITA|WIT)(?:[^a-z]|$)|\D|$)`)

var indonesianHours = map[string]int{"WIB": 7, "WITA": 8, "WIT": 9}

// StartInName reads the first date and time in a file's name. It is taken to be in zone, unless the name says otherwise.
func StartInName(path string, zone *time.Location) (time.Time, bool) {
	for _, match := range stampInName.FindAllStringSubmatch(filepath.Base(path), -1) {
		if name := strings.ToUpper(match[7]); name != "" {
			zone = time.FixedZone(name, indonesianHours[name]*3600)
		}
		if start, err := time.ParseInLocation("20060102150405", strings.Join(match[1:7], ""), zone); err == nil {
			return start, true
		}
	}
	return time.Time{}, false
}

// creationTime reads the metadata, preferring Apple's tag, which keeps the time zone. AVI states no zone at all.
func creationTime(tags map[string]string) (created time.Time, wallClock bool) {
	for _, tag := range []string{"com.apple.quicktime.creationdate", "creation_time"} {
		for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", time.DateTime} {
			// A camera whose clock was never set writes 1904 or 1970.
			if created, err := time.Parse(layout, tags[tag]); err == nil && created.Year() > 1990 {
				return created, layout == time.DateTime
			}
		}
	}
	return time.Time{}, false
}
