package failing

import "testing"

func TestThatWouldNoticeEveryMutant(t *testing.T) { t.Error("it always fails") }
