<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="calc-audit" tests="1" failures="0" errors="1" skipped="0">
  <testsuite name="missing.md" tests="1" failures="0" errors="1" skipped="0">
    <properties>
      <property name="checked-with" value="calc-audit 0.1.0. This report supports an engineer's review and does not replace it." />
    </properties>
    <testcase classname="missing.md" name="read the file">
      <error message="no such file">no such file</error>
    </testcase>
  </testsuite>
</testsuites>
