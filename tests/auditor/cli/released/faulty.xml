<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="calc-audit" tests="2" failures="1" errors="0" skipped="0">
  <testsuite name="wrong.md" tests="2" failures="1" errors="0" skipped="0">
    <properties>
      <property name="checked-with" value="calc-audit 0.1.0. This report supports an engineer's review and does not replace it." />
      <property name="sha256" value="f2b9fac0bf68554c57f64ee1178db7e22004523e295e012391b6e057d0a34ba0" />
    </properties>
    <testcase classname="wrong.md" name="read the file">
      <system-out>Failed: 1 error.
0 verified, 1 mismatched, 0 unchecked (100 % of 1 result checked); 2 inputs taken as given.</system-out>
    </testcase>
    <testcase classname="wrong.md" name="arithmetic.mismatch [02968e77f820f3c4]">
      <failure message="error: Line 3: A is printed as 900 mm². Its formula gives 600 mm²: overstated by 50 %.">Line 3: A is printed as 900 mm². Its formula gives 600 mm²: overstated by 50 %.
A = b × h
A = 20 mm × 30 mm = 600 mm²
Likely cause: 900 comes out when h, 30 mm, is used for b.
Effect: On the unsafe side. No printed check uses it.
See line 1: b = 20 mm
See line 2: h = 30 mm</failure>
    </testcase>
  </testsuite>
</testsuites>
