// One formula. Operators are listed from the one that binds most, in Python's order.
grammar Formula;

formula : expr EOF ;

expr
  : '(' expr ')'                                        # group
  | NAME '(' (expr (',' expr)*)? ')'                    # call
  | NAME '[' expr ']'                                   # item
  | NAME                                                # name
  | NUMBER                                              # number
  | <assoc=right> expr op=('^' | '**') expr             # binary
  | op=('-' | '+') expr                                 # unary
  | expr op=('*' | '/' | '%') expr                      # binary
  | expr op=('+' | '-') expr                            # binary
  | expr op=('<' | '<=' | '>' | '>=' | '==' | '!=') expr # comparison
  | op='not' expr                                       # unary
  | expr op='and' expr                                  # binary
  | expr op='or' expr                                   # binary
  ;

NAME : WORD ('.' WORD)? ;
NUMBER : ([0-9]+ ('.' [0-9]*)? | '.' [0-9]+) ([eE] [-+]? [0-9]+)? ;
SPACE : [ \t\r\n\u00a0]+ -> skip ;
OTHER : . ;

fragment WORD : [\p{L}_] [\p{L}0-9_]* ;
