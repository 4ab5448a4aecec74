<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="calc-audit" tests="1" failures="0" errors="0" skipped="0">
  <testsuite name="right.md" tests="1" failures="0" errors="0" skipped="0">
    <properties>
      <property name="checked-with" value="calc-audit 0.1.0. This report supports an engineer's review and does not replace it." />
      <property name="sha256" value="0f0f1cc3312c58f59c499b934f79b26640be589d8cb595db9473171427664a29" />
    </properties>
    <testcase classname="right.md" name="read the file">
      <system-out>Passed: no findings.
1 verified, 0 mismatched, 0 unchecked (100 % of 1 result checked); 2 inputs taken as given.</system-out>
    </testcase>
  </testsuite>
</testsuites>
