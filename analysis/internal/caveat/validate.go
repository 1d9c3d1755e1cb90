package caveat

import (
	"cmp"
	"errors"
	"fmt"

	"cacah/analysis"
)

// Optional is analysis.Within for a field whose zero value means "not given".
func Optional(field string, value, low, high float64) error {
	if value == 0 {
		return nil
	}
	return analysis.Within(field, value, low, high)
}

// In puts the path of a nested field before an error that starts with the field's name.
func In(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s.%w", path, err)
}

// ValidCity refuses a population that is missing, or given in people instead of millions.
func ValidCity(millions float64) error {
	return analysis.Within("city_millions", millions, 0.0001, 100)
}

// ValidEmp refuses equivalents that List.Emp could not honour.
func ValidEmp(emp analysis.Emp) error {
	if emp.UM != 0 || emp.LV != 0 && emp.LV != 1 {
		return errors.New("emp: only HV and MC can be set; LV is the unit, and UM acts as side friction")
	}
	return cmp.Or(Optional("emp.HV", emp.HV, 0.01, 10), Optional("emp.MC", emp.MC, 0.01, 10))
}

// ValidNames refuses an arm without a name of its own.
func ValidNames(names []string) error {
	seen := map[string]bool{"": true}
	for i, name := range names {
		if seen[name] {
			return fmt.Errorf("arms[%d].name: %q is empty or taken; give every arm its own name", i, name)
		}
		seen[name] = true
	}
	return nil
}
