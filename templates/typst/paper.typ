<% extends "questions.typ" %>
<% block ending %>
#exam-appendix
<% endblock %>
