// Only the rules of a Bison file are read. Without its precedence, this one is ambiguous.
// Try: NUMBER + NUMBER ** NUMBER

%{
#include <math.h>
%}
%token <double> NUMBER
%token POWER "**"
%left '+'
%right POWER
%start line

%%
value: NUMBER
     | value[a] '+' value[b]  { $$ = $a + $b; }
     | value "**" value       { $$ = pow($1, $3); }
     | '(' value ')'          { if ($2 < 0) { puts("}"); } $$ = $2; }
     ;
line: %empty | value ;
%%
